"""A user's method changes neither the system that judges it nor the caller's arrays."""

from collections import namedtuple

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.linalg import blas

from kaczbench.problems import System
from kaczbench.runners import run
from kaczbench.solvers import InputError, kernel, method, solve
from kaczbench.solvers.core import protection
from tests.helpers.systems import normal

DENSE = normal(40, 4)
B = DENSE @ np.ones(4)
layouts = pytest.mark.parametrize("layout", [np.array, sp.csr_array], ids=["dense", "sparse"])


def values(A):
    return A.data if sp.issparse(A) else A.reshape(-1)


def dense(A):
    return A.toarray() if sp.issparse(A) else A


def unlocked(array):
    array.flags.writeable = True
    return array


WRITES = {
    "b in place": lambda A, b: b.__imul__(0),
    "a view of b": lambda A, b: b[::-1].fill(0),
    "A as an output": lambda A, b: np.multiply(values(A), 0, out=values(A)),
    "b through BLAS": lambda A, b: blas.dscal(0.0, b),
    "A through BLAS": lambda A, b: blas.dscal(0.0, values(A)),
    "b unlocked": lambda A, b: unlocked(b).fill(0),
}


@layouts
@pytest.mark.parametrize("measure", [True, False])
@pytest.mark.parametrize("when", [0, 5])
@pytest.mark.parametrize("write", WRITES)
def test_a_method_that_wipes_out_the_system_has_not_solved_it(write, when, measure, layout):
    @method(solves="equations")
    def wipes(A, b, x, rng):
        for k in range(99):
            if k == when:
                WRITES[write](A, b)
            yield x

    A, b = layout(DENSE), B.copy()
    result = solve(A, b, wipes, max_iter=20, measure=measure)
    assert (result.status, result.error) == ("max_iter", 1)
    assert np.array_equal(dense(A), DENSE)
    assert np.array_equal(b, B)
    assert protection.WRITES in result.notes[0]


def kaczmarz(A, b, x, rng):
    while True:
        i = rng.integers(len(b))
        yield (x := x + (b[i] - A[i] @ x) / (A[i] @ A[i]) * A[i])


@method(solves="equations")
def doubles_late(A, b, x, rng):
    for k, y in enumerate(kaczmarz(A, b, x, rng)):
        if k == 9:
            A *= 2
            b *= 2
        yield y


def test_a_method_that_writes_keeps_working_and_its_callback_sees_each_iterate_once():
    seen, expected = [], []
    result = solve(DENSE, B, doubles_late, callback=seen.append)
    assert (
        result.iterations == solve(DENSE, B, method(solves="equations")(kaczmarz), callback=expected.append).iterations
    )
    np.testing.assert_array_equal(seen, expected)
    assert len(result.notes) == 1  # so the replay began with a fresh copy


def test_a_kernel_that_writes_gets_copies():
    State = namedtuple("State", "x z")

    @kernel
    def step(s):
        for i in range(s.z.size):
            s.z[i] = 0

    b = B.copy()
    result = solve(DENSE, b, method(step, solves="equations")(lambda A, b, x, rng: State(x, b)), max_iter=5)
    assert result.status == "max_iter"
    assert np.array_equal(b, B)


@layouts
@pytest.mark.parametrize("measure", [True, False])
def test_a_method_that_only_reads_gets_the_caller_s_memory(layout, measure):
    given, shared = layout(DENSE), []

    @method(solves="equations")
    def reads(A, b, x, rng):
        shared.append(np.shares_memory(values(A), values(given)) and np.shares_memory(b, B))
        if sp.issparse(A):
            A.data = 0 * A.data  # which changes only its own matrix
        while True:
            yield np.ones(4)

    assert solve(given, B, reads, measure=measure).status == "converged"
    assert set(shared) == {True}
    assert values(given).flags.writeable


def test_a_large_matrix_that_is_overwritten_past_its_flag_gives_an_error(monkeypatch):
    monkeypatch.setattr(protection, "SMALL", 0)

    @method(solves="equations")
    def wipes(A, b, x, rng):
        blas.dscal(0.0, values(A))
        yield x

    with pytest.raises(InputError, match="wipes has overwritten the system"):
        solve(DENSE.copy(), B, wipes, max_iter=1)


def test_an_error_in_the_callback_is_not_tried_again():
    calls = []
    with pytest.raises(ZeroDivisionError):
        solve(DENSE, B, doubles_late, callback=lambda x: calls.append(x) or 1 / 0)
    assert len(calls) == 1


def test_an_experiment_does_not_take_the_slip_for_a_solution(tmp_path):
    @method(solves="equations")
    def forgets_to_copy(A, b, x, rng):
        z = b
        while True:
            c, i = A[:, rng.integers(4)], rng.integers(40)
            z -= (c @ z) / (c @ c) * c
            x += (b[i] - z[i] - A[i] @ x) / (A[i] @ A[i]) * A[i]
            yield x

    options = {"stop": {"max_iter": 2000}, "jobs": 1, "out": str(tmp_path)}
    trials = run(solvers=[forgets_to_copy, "rk"], problems=[System(DENSE, B, "equations")], **options).trials
    assert list(trials["status"]) == ["max_iter", "converged"]
    assert trials["iterations"].iloc[1] > 0
