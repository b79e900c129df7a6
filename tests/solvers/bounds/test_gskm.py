"""The GSKM preprint's bounds."""

from itertools import combinations

import numpy as np
import pytest

from kaczbench.reports.theory.verdicts import judge
from kaczbench.solvers.bounds import gskm
from kaczbench.solvers.bounds.declaration import as_bound
from kaczbench.solvers.bounds.trials import Trials
from tests.helpers.bounds import INTEGERS, LINE, UNIT_ROWS, measure, run_with


def test_the_smallest_counterexample_to_the_preprint():
    paskm = {"beta": 1, "mu1": 0.5}
    printed, corrected = (measure(f"gskm/theorem_3_22{end}", LINE, 1, 20, **paskm) for end in ("_as_printed", ""))
    assert (printed["bound"][1], corrected["bound"][1]) == pytest.approx((-0.386, 0.9), abs=1e-3)
    assert (judge(printed).holds, judge(corrected).holds) == (False, True)


def test_the_corrected_closed_form_is_the_power_of_its_matrix():
    runs = Trials(as_bound("gskm/theorem_3_22"), {"beta": 2, "mu1": 0.05}, UNIT_ROWS, 6)
    Pi = np.reshape(gskm.acceleration(runs.trajectory(0)), (2, 2))
    quantity, limit = runs.sides(0)
    assert limit == pytest.approx([np.linalg.matrix_power(Pi, k)[1].sum() * quantity[0] for k in range(7)])


def test_paskm_steps_from_the_recovered_y():
    t = Trials(as_bound("gskm/theorem_3_22"), {"mu1": 0.05, "delta": 0.7}, UNIT_ROWS, 10).trajectory(0)  # beta = m
    y = gskm.y_sequence(t)
    residuals = y @ t.A.T - t.b
    after = y - 0.7 * residuals.max(axis=1, keepdims=True) * t.A[residuals.argmax(axis=1)]
    assert t.x[1:] == pytest.approx(after[:-1])


def test_f_is_the_mean_over_all_samples():
    t = Trials(as_bound("gskm/theorem_3_16"), {"beta": 3}, UNIT_ROWS, 1).trajectory(0)
    violations = np.maximum(t.A @ t.x[0] - t.b, 0)
    assert gskm.f(t, 3, t.x)[0] == pytest.approx(np.mean([max(s) ** 2 / 2 for s in combinations(violations, 3)]))


@pytest.mark.parametrize(
    ("xi", "C", "rho"),
    [
        (0.0, 1, 3 / 4),
        (2 / 3, 1 + (33**0.5 - 1) / 8, (33**0.5 + 1) / 8),  # the roots of rho^2 = rho / 4 + 1 / 2
        (-0.02, 1, np.linalg.eigvals([[0.75**0.5, 0.02], [0.75**0.5, 0.04]]).max() ** 2),
    ],
)
def test_theorem_3_20_has_the_rate_of_its_recurrence_and_refutes_a_slow_method(xi, C, rho):
    steps = measure("gskm/theorem_3_20", INTEGERS, 600, 2, beta=2, xi=xi)
    expected = (C / 2) ** 0.5 * 5 * (16 * 20**6) ** 2 * rho ** (steps["step"] / 2)
    assert steps["bound"].to_numpy() == pytest.approx(expected, rel=1e-6, abs=0)
    assert judge(steps).holds
    assert not run_with("gskm/theorem_3_20", INTEGERS, 600, 3, {"delta": 0.05}, beta=2, xi=xi).holds


def test_theorem_3_24_on_a_line():
    # y_1 = 1 - 0.625 and y_2 = 0.625 y_1 - 0.125, by (93) and (94) with phi = 1/4. f(y) = y^2 / 2.
    steps = measure("gskm/theorem_3_24", LINE, 2, 1, beta=2, delta=0.5, alpha=0.5, omega=0.5, gamma=0.75)
    assert steps["mean"][1:].tolist() == pytest.approx([0.375**2 / 2, ((0.375 + 0.109375) / 2) ** 2 / 2])
    assert steps["bound"][1:].tolist() == pytest.approx([1 / 3, 1 / 6])


def test_theorem_3_24_refutes_a_method_that_is_too_slow():
    tied = {"beta": 2, "alpha": 0.5, "omega": 0.2, "gamma": 1.2}
    assert judge(measure("gskm/theorem_3_24", UNIT_ROWS, 100, 10, **tied)).holds
    assert not run_with("gskm/theorem_3_24", UNIT_ROWS, 100, 10, {"delta": 0.01, "gamma": 0.012}, **tied).holds
