"""A user's objects on their way to the workers."""

import threading

import numpy as np
import pytest

from kaczbench import problems
from kaczbench.problems import generator
from kaczbench.runners import run
from kaczbench.runners.serialization import pack, unpack
from kaczbench.solvers import InputError, method
from tests.helpers.runs import counts
from tests.helpers.sweeps import CELL, GAUSSIAN, executed


def test_objects_run_in_workers_as_they_do_here():
    @generator
    def ones(rng, *, n=3):
        return np.eye(n) + 1

    system = problems.load("gaussian", m=50, n=4, rhs="consistent")
    grid = {"solvers": {"rk": {}, "mine": {"name": executed(CELL)}}, "problems": [system, ones, system.A], "trials": 2}
    here, there = run(**grid, jobs=1, out="here"), run(**grid, jobs=2, out="there")
    assert here.summary["problem"].nunique() == 3
    assert set(there.trials["status"]) == {"converged"}
    assert counts("here").equals(counts("there"))


def test_what_cannot_run_is_named():
    lock = threading.Lock()

    @method(solves="equations")
    def locking(A, b, x, rng):
        with lock:
            raise ZeroDivisionError("on purpose")
        yield x

    with pytest.raises(InputError, match="locking uses something that cannot be sent to a worker"):
        run(solver=locking, problems=GAUSSIAN, jobs=2)
    with pytest.warns(RuntimeWarning, match="locking on gaussian 100x5: ZeroDivisionError"):
        assert run(solver=locking, problems=GAUSSIAN, jobs=1).trials["status"].item() == "error"
    with pytest.raises(InputError, match="decorate it with @method"):
        run(solver=locking.setup, problems=GAUSSIAN)


def test_a_large_array_travels_apart_even_from_a_closure():
    A, small = np.arange(10_000.0), np.ones(3)
    parcel, arrays = pack([lambda: A[-1], small])
    assert len(parcel) < 2000
    assert [id(array) for array in arrays] == [id(A)]
    function, copy = unpack(parcel, arrays)
    assert (function(), copy.sum()) == (9999, 3)
