"""What is billed to a method, shown with a clock that only the test moves."""

import numpy as np
import pytest

from kaczbench.problems.system import System
from kaczbench.solvers import solve
from kaczbench.solvers.api import run
from kaczbench.solvers.core import driver, library, steppers
from kaczbench.solvers.core.method import method
from kaczbench.solvers.core.result import Recording
from kaczbench.solvers.core.stopping import Criterion, Stop

READING, STEP = 2**-10, 2**-6  # seconds


@pytest.mark.parametrize("per_decade", [1, 5, 50])
def test_sampling_a_curve_is_not_billed(monkeypatch, per_decade):
    elapsed = 0.0

    def now():
        nonlocal elapsed
        elapsed += READING
        return elapsed

    @method(solves="equations")
    def halving(A, b, x, rng):
        nonlocal elapsed
        while True:
            elapsed += STEP
            x = (x + b) / 2
            yield x

    monkeypatch.setattr(steppers, "now", now)
    system = System(np.eye(2), np.ones(2), "equations")
    result = run(halving, {}, system, Stop(tol=1.5 * 2**-40), 0, Recording(per_decade=per_decade))
    assert result.iterations == 40
    assert result.cpu_seconds == result.setup_seconds + 40 * STEP
    assert [s.cpu_seconds for s in result.curve] == [result.setup_seconds + s.iteration * STEP for s in result.curve]


def test_each_stretch_is_billed_the_lesser_of_its_two_times(monkeypatch):
    clock, delays = [0.0], iter([{1: 5.0, 20: 7.0}, {10: 3.0, 20: 2.0}])  # by step, in the search and in the replay

    @method(solves="equations")
    def halving(A, b, x, rng):
        delay = next(delays)
        for k in range(1, 99):
            clock[0] += STEP + delay.get(k, 0)
            yield (x := (x + b) / 2)

    monkeypatch.setattr(steppers, "now", lambda: clock[0])
    assert solve(np.eye(2), np.ones(2), halving, tol=1.5 * 2**-40).cpu_seconds == 40 * STEP + 2.0


def test_a_full_test_costs_the_least_of_three_plain_ones(monkeypatch):
    clock, costs, plain = [0.0], [9.0, 4.0, 6.0], Criterion.error

    def error(criterion, x):
        clock[0] += costs.pop(0)
        return plain(criterion, x)

    monkeypatch.setattr(driver, "now", lambda: clock[0])
    monkeypatch.setattr(Criterion, "error", error)
    A = np.random.default_rng(0).standard_normal((300, 40))
    assert solve(A, A @ np.ones(40), "rk").test_seconds == 4.0
    assert not costs


def test_work_before_the_first_step_is_set_up_and_a_callback_is_not_billed(monkeypatch):
    clock = [0.0]

    def spend(seconds):
        clock[0] += seconds

    @method(solves="equations")
    def halving(A, b, x, rng):
        spend(3.0)
        while True:
            spend(STEP)
            yield (x := (x + b) / 2)

    monkeypatch.setattr(steppers, "now", lambda: clock[0])
    result = solve(np.eye(2), np.ones(2), halving, tol=1.5 * 2**-40, callback=lambda x: spend(1.0))
    assert (result.setup_seconds, result.cpu_seconds) == (3.0, 3.0 + 40 * STEP)

    monkeypatch.setattr(library, "now", lambda: clock[0])
    result = solve(np.eye(2), -np.ones(2), "lbfgs", callback=lambda x: spend(1.0))
    assert result.iterations > 0
    assert result.cpu_seconds == 0
