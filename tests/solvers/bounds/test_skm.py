"""The SKM paper's bounds."""

from itertools import combinations, product

import numpy as np
import pytest

from kaczbench.problems import System
from kaczbench.reports.theory.verdicts import judge
from kaczbench.solvers import InputError
from kaczbench.solvers.bounds import skm
from kaczbench.solvers.bounds.declaration import as_bound
from kaczbench.solvers.bounds.trials import Trials
from tests.helpers.bounds import INTEGERS, LINE, UNIT_ROWS, assert_tight, measure, run_with


def test_theorem_1_is_attained():
    assert_tight("skm/theorem_1", LINE, 1 - 0.75 / 2, beta=1, delta=0.5)


@pytest.mark.parametrize(("name", "parameters"), [("proposition_1", {}), ("theorem_1_sharper", {"beta": 2})])
def test_the_sharper_bounds_are_attained_and_refute_a_shorter_step(name, parameters):
    assert_tight(f"skm/{name}", LINE, 0.25, delta=0.5, **parameters)
    assert not run_with(f"skm/{name}", LINE, 10, 10, {"delta": 0.45}, delta=0.5, **parameters).holds


def test_the_sharper_form_refutes_a_smaller_sample_that_the_closed_form_allows():
    arguments = (LINE, 6, 100, {"beta": 1})
    assert run_with("skm/theorem_1", *arguments, beta=2, delta=0.5).holds
    assert not run_with("skm/theorem_1_sharper", *arguments, beta=2, delta=0.5).holds


@pytest.mark.parametrize(("beta", "V"), [(6, [3, 2, 1]), (5, [3, 2, 2]), (2, [5, 5, 5])])
def test_the_sharper_form_counts_the_rows_that_are_violated_before_each_step(beta, V):
    axes = System(np.eye(3), np.zeros(3), "equations", x0=np.ones(3))
    t = Trials(as_bound("skm/theorem_1_sharper"), {}, axes, 3).trajectory(0)  # each step sets one entry to 0
    _, limit = skm.theorem_1_sharper.sides(t, beta=beta, delta=1.0)
    assert limit[1:] / limit[:-1] == pytest.approx(1 - 1 / np.array(V))


def test_L_inf_is_the_farthest_vertex_at_a_violation_of_1():
    A = UNIT_ROWS.A
    corners = np.array(list(product([-1, 1], repeat=3))).T
    points = np.hstack([np.linalg.solve(A[list(rows)], corners) for rows in combinations(range(8), 3)])
    farthest = np.linalg.norm(points[:, np.abs(A @ points).max(axis=0) < 1 + 1e-9], axis=0).max()
    padded = System(np.pad(A, [(0, 0), (0, 9)]), UNIT_ROWS.b, "equations")  # a null space changes nothing
    assert skm.L_inf(Trials(as_bound("skm/proposition_1"), {}, padded, 1).trajectory(0)) == pytest.approx(farthest)


def test_theorem_2_on_a_system_worked_by_hand():
    # 2^sigma = (4 * 5)^6 * (4 * 2) * 2^2. The residuals, 3 and 4, are each halved 32 times to pass 2^(1 - sigma).
    steps = measure("skm/theorem_2", INTEGERS, 450, 1, beta=4, delta=0.5)
    assert steps["bound"].to_numpy() == pytest.approx(5 * (16 * 20**6) ** 2 / 2**0.5 * (13 / 16) ** (steps["step"] / 2))
    assert steps["mean"].tolist() == [1] * 64 + [0] * 387
    assert judge(steps).holds


def test_theorem_2_refutes_a_method_that_is_too_slow():
    assert not run_with("skm/theorem_2", INTEGERS, 400, 3, {"delta": 0.1}, beta=2, delta=1.0).holds


@pytest.mark.parametrize(
    ("system", "parameters", "cause"),
    [
        (UNIT_ROWS, {}, "of integers"),
        (System([[1]], [2], "equations", x0=[1]), {}, "x0 = 0"),
        (System([[1], [2]], [1, 2], "equations"), {}, "rows of equal norm"),
        (System(np.ones((100, 20)), np.zeros(100), "equations"), {}, r"below 2\^-4013 here"),
        (INTEGERS, {"delta": 2}, "a rate below 1"),
        (INTEGERS, {}, "298 steps or more"),
    ],
)
def test_a_certificate_that_could_not_be_refuted_is_refused(system, parameters, cause):
    with pytest.raises(InputError, match=cause):
        measure("skm/theorem_2", system, 297, 1, **parameters)
