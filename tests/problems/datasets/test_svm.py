import numpy as np
from scipy.optimize import linprog

from kaczbench.problems.datasets import svm


def test_svm_data(data_store, data):
    cancer, credit = (svm.load(data_store, name).content for name in svm.SETS)
    assert (cancer.A.shape, credit.A.shape) == ((569, 30), (30000, 23))
    assert ((cancer.A[:, 0] < 0).sum(), (credit.A[:, 0] < 0).sum()) == (357, 6636)


def test_the_sign_chooses_the_class_that_is_negated(data_store):
    ours, theirs = (svm.load(data_store, "breast_cancer", sign=sign).content for sign in (1, -1))
    assert (theirs.A[:, 0] < 0).sum() == 212  # the malignant ones
    assert np.array_equal(theirs.A, -ours.A)
    assert np.array_equal(theirs.b, ours.b)


def test_the_breast_cancer_data_is_separable(data_store):
    A = svm.load(data_store, "breast_cancer").content.A
    x = linprog(np.zeros(A.shape[1]), A, -np.ones(len(A)), bounds=(None, None)).x
    assert (A @ x < 0).all()
