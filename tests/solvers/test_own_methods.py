"""A user's method: its faults, its time limit, and its way to another process."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from kaczbench.runners import conformance
from kaczbench.solvers import InputError, method, solve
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

    assert "did not finish its set-up" in solve(A, B, blocked, max_seconds=0.05).message
    release.set()


def test_the_check_waits_only_once(impatient, monkeypatch, tmp_path):
    monkeypatch.setattr(conformance, "MAX_SECONDS", 0.05)
    source = (ROOT / "examples/heavy_ball.py").read_text().replace("        yield x", "    yield x")
    (tmp_path / "stuck.py").write_text(source)
    [(_, finding)] = conformance.findings(str(tmp_path / "stuck.py"))
    assert "never yielded" in finding
    assert "\n" not in finding


def yielding(*iterates):
    @method(solves="equations")
    def mine(A, b, x, rng):
        yield from iterates

    return mine


@pytest.mark.parametrize(
    ("iterates", "message"),
    [
        ([B / 2, B / 3], "mine ended after 2 iterates"),
        ([np.ones((2, 1))], r"the shape \(2, 1\) at step 1, but x has the shape \(2,\)"),
        ([B / 2, None], "yielded None at step 2"),
        ([(B, 0.5)], "yielded a tuple"),
        ([B * 1j], "complex"),
    ],
)
def test_each_fault_has_its_message(iterates, message):
    with pytest.raises(InputError, match=message):
        solve(A, B, yielding(*iterates))


def test_a_nan_at_the_first_step():
    result = solve(A, B, yielding(B * np.nan))
    assert (result.status, result.iterations) == ("diverged", 1)
    assert "the first step gave NaN" in result.message


def test_a_callback_runs_in_the_caller_s_thread_and_under_no_limit(impatient):
    threads = []

    def slow(x):
        threads.append(threading.current_thread())
        time.sleep(0.5)

    assert solve(A, B, yielding(B), callback=slow, max_seconds=0.3).status == "converged"
    assert threads == [threading.current_thread()]


def test_a_method_s_own_parameter_outranks_a_keyword_of_solve():
    @method(solves="equations")
    def mine(A, b, x, rng, *, kind="a", stop=1, callback=2, solution=3, truth=4):
        assert (kind, stop, callback, solution, truth) == ("greedy", None, 5, 3, 4)
        yield b

    assert solve(A, B, mine, kind="greedy", stop=None, callback=5).iterations == 1


def test_a_file_is_a_solver():
    assert solve(A, -B, ROOT / "examples/heavy_ball.py").status == "converged"


SCRIPT = """
from __future__ import annotations
import pickle, sys
from typing import Annotated, NamedTuple
import cloudpickle
from kaczbench.solvers import Within, kernel, method, solve
from kaczbench.solvers.registry import find

class State(NamedTuple):
    x: object
    b: object

@kernel
def mean(u, v):
    return (u + v) / 2

@kernel
def step(s):
    s.x[0] = mean(s.x[0], s.b[0])

@method(step, solves="equations", allocates=False)
def compiled(A, b, x, rng):
    return State(x, b)

@method(solves="equations")
def plain(A, b, x, rng, *, share: Annotated[float, Within("(0, 1)")] = 0.5):
    while plain.solves:
        yield (x := x + share * (b - x))

assert solve([[1]], [1], compiled).status == solve([[1]], [1], plain).status == "converged"
sys.stdout.buffer.write(cloudpickle.dumps([compiled, plain, find("rk")]))
"""


def test_methods_of_a_script_run_in_another_process():
    import cloudpickle

    from kaczbench.solvers.registry import find

    sent = subprocess.run([sys.executable, "-c", SCRIPT], check=True, stdout=subprocess.PIPE).stdout
    compiled, plain, built_in = cloudpickle.loads(sent)
    assert [solve([[1]], [1], own, tol=2**-10).iterations for own in (compiled, plain)] == [10, 10]
    assert built_in is find("rk")
