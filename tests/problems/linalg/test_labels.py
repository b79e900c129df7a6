"""Labelled data is put in the order of the matrix, or refused."""

import numpy as np
import pandas as pd
import pytest

from kaczbench.problems import System
from kaczbench.solvers import InputError

A = pd.DataFrame([[1.0, 0], [0, 1], [1, 1]], index=list("pqr"), columns=list("uv"))
b = pd.Series({"q": 2.0, "r": 3, "p": 1})
x = pd.Series({"v": 2.0, "u": 1})


@pytest.mark.parametrize(
    "form", [lambda v: v, pd.Series.to_frame, lambda v: v.to_frame().T, lambda v: v.astype("Int64")]
)
def test_vectors_follow_the_labels_of_the_matrix(form):
    system = System(A, form(b), "equations", form(x), form(x), form(x))
    assert system.b.tolist() == [1, 2, 3]
    assert system.x0.tolist() == system.solution.tolist() == system.truth.tolist() == [1, 2]


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2020", periods=3),
        pd.Index([10, 30, 20]),
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)]),
        pd.CategoricalIndex(list("xyz")),
    ],
)
def test_any_kind_of_label(index):
    assert System(A.set_axis(index), pd.Series([1, 2, 3], index).iloc[[1, 2, 0]]).b.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("matrix", "vector"),
    [
        (A.to_numpy(), b),
        (A, b.to_numpy()),
        (A, b.reset_index(drop=True)),
        (A.reset_index(drop=True), b),
        (A.set_axis(list("ppq")), b.set_axis(list("ppq"))),
    ],
)
def test_position_counts_where_labels_say_nothing_else(matrix, vector):
    assert System(matrix, vector).b.tolist() == [2, 3, 1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((A, b.set_axis(list("pqs"))), "b has the label 's', which A's rows lack"),
        ((A, b.set_axis(list("ppq"))), "repeated"),
        ((A.set_axis([2, 0, 1]), b.reset_index(drop=True)), "numbered in different orders"),
        ((A, b, "equations", x.set_axis(list("uw"))), "x0 has the label 'w', which A's columns lack"),
        ((A.to_numpy(), b, "equations", x, x.sort_index()), "x0 and solution .* different orders"),
        (([x, x.sort_index()], np.ones(2)), r"A\[0\] and A\[1\] .* different orders"),
        ((A, b[:2]), "A has 3 rows"),
    ],
)
def test_doubtful_labels_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        System(*arguments)


def test_rows_in_a_list_label_the_columns():
    assert System([x, x], [1, 2], x0=x.sort_index()).x0.tolist() == [2, 1]
