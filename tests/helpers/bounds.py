"""Small systems whose bounds are known, and trials of a bound on them."""

from dataclasses import replace

import numpy as np
import pytest

from kaczbench.problems import System, load
from kaczbench.reports.theory.verdicts import by_step, judge
from kaczbench.solvers.bounds.declaration import as_bound
from kaczbench.solvers.bounds.trials import Trials

LINE = System([[1.0]], [0.0], "equations", x0=[1.0])  # as pairs: x <= 0 and -x <= 0
ISOTROPIC = load("spectrum", m=12, n=4, kappa=1, rhs="consistent")
UNIT_ROWS = load("gaussian", m=8, n=3, rhs="consistent", normalize=True)
INTEGERS = System([[3, 4], [4, -3]], [3, 4], "equations")  # orthogonal rows of norm 5, so m L^2 = 4 once scaled


def measure(name, system, steps, trials, **parameters):
    runs = Trials(as_bound(name), parameters, system, steps)
    sides = np.array([runs.sides(seed) for seed in range(trials)])
    return by_step(sides[:, 0], sides[:, 1])


def assert_tight(name, system, factor, **parameters):
    """The bound falls by this factor a step, and so does the mean."""
    steps = measure(name, system, 2, 300, **parameters)
    assert steps["bound"].to_numpy() == pytest.approx(steps["mean"][0] * factor ** np.arange(3))
    assert judge(steps).holds
    assert judge(steps).looseness == pytest.approx(1, abs=0.3)


def run_with(name, system, steps, trials, wrong, **parameters):
    """The verdict on a bound for `parameters`, when the method runs with the `wrong` ones instead."""
    right = Trials(as_bound(name), parameters, system, steps)
    actual = Trials(as_bound(name), parameters | wrong, system, steps)
    right.trajectory = lambda seed: replace(actual.trajectory(seed), parameters=right.parameters)
    sides = np.array([right.sides(seed) for seed in range(trials)])
    return judge(by_step(sides[:, 0], sides[:, 1]))
