"""Users' methods as text, and sweeps that run in a process of their own."""

import subprocess
import time
from pathlib import Path

from tests.helpers.paths import COMMAND

GAUSSIAN = [{"name": "gaussian", "m": 100, "n": 5}]


CELL = """
import numpy as np
from kaczbench.solvers import method

RELAX = np.array([1.0])

class Row:
    def pick(self, rng, m):
        return rng.integers(m)

def step(a, target, x):
    return RELAX[0] * (target - a @ x) / (a @ a) * a

@method(solves="equations")
def mine(A, b, x, rng, *, delta=1.0):
    while True:
        i = Row().pick(rng, len(b))
        x = x + delta * step(A[i], b[i], x)
        yield x
"""


def executed(source):
    """As a notebook runs a cell: in a namespace that no file holds."""
    namespace = {"__name__": "__main__"}
    exec(source, namespace)
    return namespace["mine"]


# RP in NumPy. The file `trap`, if there is one, says what happens to trials once three are stored.
SOLVER = """
import os, signal, time
from pathlib import Path
from kaczbench.solvers import method

@method()
def slow(A, b, x, rng):
    trap = Path(os.environ.get("TRAP", "trap"))
    while trap.exists() and len(list(trap.parent.glob("o/.trials/*/*.json"))) >= 3:
        if trap.read_text() == "die":
            trap.unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(0.02)
    time.sleep(0.02)
    while True:
        i = rng.integers(len(b))
        x = x - max(A[i] @ x - b[i], 0) / (A[i] @ A[i]) * A[i]
        yield x
"""


SWEEP = "solver=slow.py problem=gaussian problem.m=40 problem.n=4 trials=16"


def stored():
    return {path: path.read_bytes() for path in Path("o/.trials").glob("*/*.json")}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def start(line, **options):
    return subprocess.Popen(
        [COMMAND, *line.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        **options,
    )
