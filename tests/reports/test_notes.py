"""What is said under a table, and what of it goes into a paper."""

from pathlib import Path

import numpy as np

from kaczbench.problems import System
from kaczbench.reports import load
from kaczbench.runners import run
from kaczbench.solvers import method
from kaczbench.solvers.core.doubts import POOR
from kaczbench.solvers.core.protection import WRITES
from kaczbench.solvers.core.user_code import UNCOMPILED

FALLS_BACK = """
from kaczbench.solvers import method

@method(solves="equations", compile=True)
def decaying(A, b, x, rng, *, decay=True):
    k = 0
    if decay:
        def step():
            return 1 + 1 / (2 + k)
    while True:
        k += 1
        x = x + step() * (A.T @ (b - A @ x)) / 1000
        yield x
"""


def test_a_rule_that_was_met_at_a_poor_x_is_told_once_and_not_in_the_paper():
    A = np.array([[-1.0, 0], [1, 0], [0, 1]])  # 5 <= x <= 7, y <= 1e9
    problems = {"one": {"name": System(A, [-5, 7, 1e9])}, "two": {"name": System(A, [-5, 7, 2e9])}}
    results = run(solver={"name": "skm", "beta": 2}, problems=problems, trials=2, jobs=1)
    assert set(results.trials["status"]) == {"converged"}
    for text in (results.table().markdown, results._repr_html_()):
        assert text.count(POOR) == 1
        assert f"Warning, on one, two: skm {POOR}" in text
    assert POOR not in results.table().latex


def test_a_write_into_b_is_told_and_advice_stays_out_of_the_paper():
    @method(solves="equations")
    def careless(A, b, x, rng):
        b += 0.0
        while True:
            yield np.linalg.lstsq(A, b)[0]

    table = run(solver=careless, problem={"name": "gaussian", "m": 20, "n": 3}, jobs=1).table()
    assert table.markdown.count(WRITES) == 1
    assert "copy()" not in table.latex
    assert "declare" not in table.latex


def test_a_method_that_fell_back_to_numpy_is_not_passed_off_as_compiled(cli):
    Path("mine.py").write_text(FALLS_BACK)
    out = cli("solver=mine.py problem=gaussian problem.m=100 problem.n=5 trials=2 out=o").out
    assert out.count(UNCOMPILED) == 1
    assert not load("o").trials["compiled"].any()
    assert "| CPU | ~" in Path("o/table.md").read_text()
    assert f"FAIL  is compiled: decaying {UNCOMPILED}" in cli("check mine.py", expect=1).out
