import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.datasets import dump_svmlight_file

from kaczbench.problems.support.errors import InputError
from tests.helpers.files import matrices, read_back

A = [[2, 0], [0, 4], [1, 1]]


@pytest.mark.parametrize(
    ("text", "b", "note"),
    [
        ("+1 1:2\n-1 2:4 # a remark\n0.5 1:1 2:1\n", [1, -1, 0.5], "b is the labels"),
        ("1 0:2\n2 1:4\n3 0:1 1:1\n", [1, 2, 3], "counted from 0"),
        ("1 qid:1 1:2\n2 qid:1 2:4\n3 qid:2 1:1 2:1\n", [1, 2, 3], "qid is not used"),
        ("1,2 1:2\n 2:4\n3 1:1 2:1\n", None, "labels are not used"),
    ],
)
@pytest.mark.parametrize("name", ["a1a", "a1a.t", "a1a.txt"])
def test_libsvm(reading, name, text, b, note):
    found = reading(text, name)
    assert found[:2] == (A, b)
    assert note in found[2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1:2\n1 2:4,5", "line 2"),
        ("1 1:2\n1 2:4 1:1", "line 2.*order"),
        ("1 1:2\n1 2:", "line 2"),
    ],
)
def test_libsvm_faults_are_named(reading, text, message):
    with pytest.raises(InputError, match=f"A.txt: .*{message}"):
        reading(text)


@given(matrices(), st.booleans())
def test_what_scikit_learn_writes_is_read_back(matrix, from_zero):
    matrix[:, 0], matrix[0, -1] = 1.5, 2  # or the first and the last column would not show
    labels = matrix.sum(axis=1)
    found = read_back("A.svm", lambda path: dump_svmlight_file(matrix, labels, str(path), zero_based=from_zero))
    np.testing.assert_allclose(found.A.toarray(), matrix, rtol=1e-15)
    np.testing.assert_allclose(found.b, labels, rtol=1e-15)


def test_weights_are_named(reading):
    assert "'1:0.5' on line 1 is read as a feature; if it is label:weight" in reading("1:0.5 2:3\n0:2 2:1\n")[2]
    assert "weight" not in reading("1,2 1:2\n 2:4\n")[2]
    for text in ("-1:0.5 2:3\n+1:2 1:1\n", "1:0.5 1:3\n0:2 2:1\n"):
        with pytest.raises(InputError, match="line 1.*label:weight"):
            reading(text)
