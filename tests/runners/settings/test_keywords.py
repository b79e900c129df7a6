"""The keywords of `run`, in the types that a NumPy or pandas user has at hand."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from kaczbench.runners import run
from kaczbench.runners.grid.product import grid as cells_of
from kaczbench.runners.settings.keywords import from_keywords
from kaczbench.solvers import InputError


def test_keywords_change_a_built_in_experiment():
    results = run("trgs/table1", trials=1, solvers=["rk"], problem={"m": np.array([1000])}, out=Path("o"), jobs=1)
    assert list(results.summary["label"]) == ["RK"]
    assert list(results.scorecard["published"]) == [2742]
    assert not results.follows_protocol
    with pytest.raises(InputError, match="did you mean 'trials'"):
        run("trgs/table1", trails=1)


A = np.random.default_rng(0).standard_normal((30, 3))


def problems_of(**keywords):
    return [cell.problem for cell in cells_of(from_keywords(None, {"solvers": ["rk"], **keywords}))]


@pytest.mark.parametrize(
    ("keys", "labels"),
    [
        (np.arange(2), ["0", "1"]),
        (np.array([0.5, 2], np.float32), ["0.5", "2.0"]),
        (np.array([0.1, 0.2]), ["0.1", "0.2"]),
        (np.array(["a", "${b}"]), ["a", "${b}"]),
        ([(1, 2), Path("p")], ["(1, 2)", "p"]),
    ],
)
def test_any_key_is_a_label(keys, labels):
    assert [p.label for p in problems_of(problems={key: k * A for k, key in enumerate(keys, 1)})] == labels


def test_zero_is_a_label_and_a_key_of_solvers():
    solvers = {k: {"name": "rk", "label": k} for k in np.arange(2)}
    cells = cells_of(from_keywords(None, {"solvers": solvers, "problems": [{"name": A, "label": np.int64(0)}]}))
    assert [(cell.problem.label, cell.solver.label) for cell in cells] == [("0", "0"), ("0", "1")]


class ArrayLike:
    def __array__(self, dtype=None, copy=None):
        return A


@pytest.mark.parametrize("matrix", [pd.DataFrame(A), pd.DataFrame(A, columns=["name", "ndim", "b"]), ArrayLike()])
def test_whatever_holds_a_matrix_is_a_problem(matrix):
    for keywords in ({"problem": matrix}, {"problems": {"P": matrix}}, {"problems": matrix}):
        assert np.array_equal(problems_of(**keywords)[0].held.content, A)
    results = run(solvers=["rk"], problems=[{}, "gaussian"], each_problem={"name": matrix}, jobs=1)
    assert list(results.trials["status"]) == ["converged"] * 2
    assert results.trials["m"][0] == 30


@pytest.mark.parametrize(
    "kind",
    [
        pd.Series,
        pd.Index,
        pd.array,
        pd.Categorical,
        np.array,
        tuple,
        lambda v: dict.fromkeys(v).keys(),
    ],
)
def test_whatever_holds_values_is_an_axis(kind):
    found = problems_of(problems=[{"name": "gaussian", "m": np.array(60), "n": kind([4, 10])}])
    assert [(p.parameters["m"], p.parameters["n"]) for p in found] == [(60, 4), (60, 10)]


def test_a_set_is_one_value():
    """A user's method may take one as a parameter."""
    with pytest.raises(InputError, match="n must be an integer"):
        problems_of(problems=[{"name": "gaussian", "n": {4, 10}}])
