"""A call leaves BLAS's threads as it found them."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from kaczbench.solvers import solve
from kaczbench.solvers.core import clock
from kaczbench.solvers.core.primitives import sweeps
from tests.helpers.systems import KINDS, normal, right_side, thin

A = normal(50, 5)


def threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def three_threads():
    with ThreadPoolExecutor(1) as pool:  # threadpoolctl would reserve the setting for this thread
        limit = pool.submit(threadpool_limits, 3, "blas").result()
    yield
    with limit:
        pass


def test_after_two_measured_runs_that_overlap():
    one, two, seen = threading.Event(), threading.Event(), []

    def once(*actions):
        return lambda x: [action() for action in actions] and True

    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(solve, A, A.sum(axis=1), "rk", callback=once(one.set, two.wait))
        assert one.wait(120)
        solve(A, A.sum(axis=1), "rk", callback=once(two.set, first.result, lambda: seen.append(threads())))
        assert (seen, threads()) == ([{1}], {3})


def test_an_unmeasured_run_uses_them_all():
    seen = []
    solve(A, A.sum(axis=1), callback=lambda x: seen.append(threads()))
    assert seen[0] == {3}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("A", [normal(3001, 20), thin(3001, 40, 5)], ids=["dense", "sparse"])
def test_passes_that_are_shared_among_them_give_the_same_answer(A, kind, monkeypatch):
    alone = solve(A, right_side(A, kind), kind=kind)
    monkeypatch.setattr(sweeps, "SHARE", 100)
    shared = solve(A, right_side(A, kind), kind=kind)
    assert (shared.status, shared.passes) == ("converged", pytest.approx(alone.passes, rel=0.01))
    np.testing.assert_allclose(shared.x, alone.x, atol=1e-10)


def test_the_clocks_stand_still_when_paused(monkeypatch):
    time = [0.0]
    monkeypatch.setattr(clock, "_cpu", lambda: time[0])
    monkeypatch.setattr(clock, "_skipped", clock._Skipped())
    with clock.paused():
        time[0] += 5
        with clock.paused():
            time[0] += 7
    time[0] += 1
    assert clock.now() == 1
