"""Faults, limits and memory of a compiled loop, and its right to write into the system."""

import gc
import inspect
import weakref

import numpy as np
import pytest
from numba.core.runtime import _nrt_python, rtsys

from kaczbench.solvers import InputError, solve
from kaczbench.solvers.core.protection import WRITES
from tests.helpers.translation import A, B, compiled


def line_of(function, text):
    lines, first = inspect.getsourcelines(function)
    return first + next(k for k, line in enumerate(lines) if text in line)


@compiled
def faulty(A, b, x, rng, *, fault=""):
    kinds = ["", "index", "shapes", "yields b", "nan", "ends", "hangs"]
    kind = kinds.index(fault)
    while True:
        x = x + 1
        yield x
        if kind == 1:
            x[0] = b[10**9]
        if kind == 2:
            x += b
        if kind == 3:
            yield b
        if kind == 4:
            yield x + np.nan
        if kind == 5:
            return
        while kind == 6:
            x[0] = 0.0


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("index", rf"IndexError in step 2: .* \(test_stepper.py, line {line_of(faulty.setup, '10**9')}\)"),
        ("shapes", rf"ValueError in step 2: the shapes .* line {line_of(faulty.setup, 'x += b')}\)"),
        ("yields b", r"faulty yielded the shape \(60,\) at step 2, but x has the shape \(8,\)"),
        ("ends", "faulty ended after 1 iterates"),
    ],
)
def test_a_fault_is_one_line_and_frees_the_matrix(fault, message):
    matrix = A.copy()
    alive = weakref.ref(matrix)
    with pytest.raises(InputError, match=message):
        solve(matrix, B, faulty, fault=fault)
    del matrix
    gc.collect()
    assert alive() is None


def test_it_runs_unmeasured_too():
    assert list(solve(A, B, faulty, max_iter=7, measure=False).x) == [7] * 8


def test_nan_and_an_endless_loop_are_statuses():
    assert solve(A, B, faulty, fault="nan").status == "diverged"
    result = solve(A, B, faulty, fault="hangs", max_seconds=0.05)
    assert result.status == "timeout"
    assert "yielded nothing after iterate 1" in result.message


def test_a_run_frees_the_arrays_of_its_loop():
    solve(A, B, faulty, max_iter=5)
    gc.collect()
    _nrt_python.memsys_enable_stats()
    try:
        solve(A, B, faulty, max_iter=5)
        gc.collect()
        statistics = rtsys.get_allocation_stats()
    finally:
        _nrt_python.memsys_disable_stats()
    assert statistics.mi_alloc == statistics.mi_free > 0


def test_a_method_that_only_reads_is_compiled_once():
    assert solve(A, B, faulty, max_iter=3).notes == ()
    (loop,) = faulty.compiled["program"]._compiled.values()
    assert len(loop._by_signature) == 1


def test_a_method_that_writes_into_b_is_compiled_for_copies():
    @compiled
    def careless(A, b, x, rng):
        z = b
        while True:
            z += 1
            x[0] = z[0]
            yield x

    b = B.copy()
    result = solve(A, b, careless, max_iter=3)
    assert result.notes == (f"careless {WRITES}",)
    assert result.x[0] == B[0] + 1 + 1 + 1
    assert np.array_equal(b, B)
