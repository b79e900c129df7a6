"""A user's method on its way to another process, and as a file."""

import subprocess
import sys

import numpy as np

from kaczbench.solvers import method, solve
from tests.helpers.paths import ROOT

A, B = np.eye(2), np.ones(2)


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
