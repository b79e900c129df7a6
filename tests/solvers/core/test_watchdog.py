"""The time limit on a user's method."""

import threading
import time
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from kaczbench.runners import conformance
from kaczbench.solvers import kernel, method, solve
from kaczbench.solvers.core import watchdog
from tests.helpers.paths import ROOT

A, B = np.eye(2), np.ones(2)


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(watchdog, "GRACE", 0.1)


@pytest.mark.parametrize(("steps", "message"), [(0, "never yielded"), (7, "yielded nothing after iterate 7")])
def test_an_endless_loop_is_ended_from_any_thread(impatient, steps, message):
    ended = threading.Event()

    @method(solves="equations")
    def stuck(A, b, x, rng):
        for _ in range(steps):
            yield (x := (x + b) / 2)
        try:
            while True:
                x = x + 0
        finally:
            ended.set()

    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(solve, A, B, stuck, max_seconds=0.3).result()
    assert (result.status, result.iterations, result.error) == ("timeout", steps, pytest.approx(2.0**-steps))
    assert message in result.message
    assert ended.wait(30)


def test_a_set_up_that_blocks_is_left_behind(impatient):
    release = threading.Event()

    @method(lambda state: None, solves="equations")
    def blocked(A, b, x, rng):
        release.wait()

    message = solve(A, B, blocked, max_seconds=0.05).message
    assert "did not finish its set-up" in message
    assert "may keep a core busy" in message
    release.set()


def test_the_check_waits_only_once(impatient, monkeypatch, tmp_path):
    monkeypatch.setattr(conformance, "MAX_SECONDS", 0.05)
    source = (ROOT / "examples/heavy_ball.py").read_text().replace("        yield x", "    yield x")
    (tmp_path / "stuck.py").write_text(source)
    [(_, finding)] = conformance.findings(str(tmp_path / "stuck.py"))
    assert "never yielded" in finding
    assert "\n" not in finding


def test_a_callback_runs_in_the_caller_s_thread_and_under_no_limit(impatient):
    threads = []

    def slow(x):
        threads.append(threading.current_thread())
        time.sleep(0.5)

    @method(solves="equations")
    def mine(A, b, x, rng):
        yield b

    assert solve(A, B, mine, callback=slow, max_seconds=0.3).status == "converged"
    assert threads == [threading.current_thread()]


def test_a_compiled_step_that_does_not_return_is_told_of(impatient):
    release = np.zeros(1)

    @kernel
    def step(s):
        while s.release[0] == 0:
            s.x[int(s.x[1])] += 1  # which, for all the compiler knows, may be `release`

    State = namedtuple("State", "x release")
    result = solve(A, B, method(step, solves="equations")(lambda A, b, x, rng: State(x, release)), max_seconds=0.05)
    release[0] = 1
    assert result.status == "timeout"
    assert "did not return from a step" in result.message
    assert "may keep a core busy" in result.message
