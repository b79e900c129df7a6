"""Random programs on random data give NumPy's iterates. The steppers are driven directly, so no check can step in."""

from itertools import count

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems import System
from kaczbench.solvers import axpy, dot
from kaczbench.solvers.core.steppers import GeneratorStepper
from kaczbench.solvers.translation.stepper import TranslatedStepper
from tests.helpers.translation import compiled

RELAXATION = 0.9


def projected(a, target, x):
    return x + RELAXATION * (target - a @ x) / (a @ a) * a


@compiled
def medley(A, b, x, rng, *, size=5):
    p = sp.linalg.norm(sp.csr_array(A), axis=1) ** 2
    p /= p.sum()
    for k in count():
        rows = rng.choice(len(b), size, replace=False)
        block = A[rows]
        x -= 0.1 * 2**-k * (block.T @ (block @ x - b[rows]))
        yield x
        i = rng.choice(len(b), p=p)
        x = projected(A[i], b[i], x)
        yield x
        for j in rng.permutation(len(b))[:2]:
            axpy(A, j, 0.05 * (b[j] - dot(A, j, x)), x)
            yield x


def inverse(t):
    try:
        w = 1.0 / t
    except Exception:
        w = 0.0
    return w


@compiled
def machine(A, b, x, rng, *, program=()):
    """Each row of `program` picks a statement and its operands, so one compilation runs every program."""
    n, P = x.size, A[: x.size].copy()
    counts = [0, 1, 2]
    alias, pair = counts, (counts, 0)
    while True:
        for line in program:
            statement, i, j, t = line[0], line[1] % n, line[2] % n, line[3] / 4
            length = n - max(i, j)
            if statement == 0:
                x[i : i + length] += t * x[j : j + length]
            elif statement == 1:
                x[i : i + length] -= x[j : j + length]
            elif statement == 2:
                x += t * x[::-1]
            elif statement == 3:
                P += P.T
                P /= 2
            elif statement == 4:
                P -= P[i]
            elif statement == 5:
                x[i : i + length] = x[j : j + length]
            elif statement == 6:
                x += t * P[i - j]
            elif statement == 7:
                counts[i % 3] += j
                x[j] = alias[i % 3] - pair[0][j % 3]
            elif statement == 8:
                x[i] = inverse(2.0 + j) + (i - j) // 2 + (i - j) % 3
            elif statement == 9:
                x[i] += b[rng.integers(len(b))]
            else:
                for k, a in enumerate(A):
                    x[i] += t * a[j] / (1 + k)
            yield x


def assert_same_steps(solver, matrix, seed, strides, **parameters):
    rng = np.random.default_rng(seed)
    system = System(matrix, rng.standard_normal(matrix.shape[0]), "equations", rng.standard_normal(matrix.shape[1]))
    ours, theirs = (kind(solver, parameters, system, seed) for kind in (TranslatedStepper, GeneratorStepper))
    for stepper in ours, theirs:
        stepper.prepare()
    for stride in strides:
        for stepper in ours, theirs:
            with np.errstate(over="ignore"):
                stepper.advance_to(stepper.iterations + stride)
        np.testing.assert_allclose(ours.x, theirs.x, rtol=0, atol=1e-10 * (1 + abs(theirs.x).max()))


SEEDS, STRIDES = st.integers(0, 2**32), st.lists(st.integers(1, 9), min_size=4, max_size=8)
LINES = st.tuples(st.integers(0, 10), st.integers(0, 8), st.integers(0, 8), st.integers(-4, 4))


@pytest.mark.slow
@given(st.lists(LINES, min_size=10, max_size=30), st.integers(2, 9), SEEDS, STRIDES)
def test_any_program_of_updates_in_place(program, n, seed, strides):
    matrix = np.random.default_rng([seed, 1]).standard_normal((n + 2, n))
    assert_same_steps(machine, matrix, seed, strides, program=np.array(program))


@pytest.mark.slow
@given(st.integers(6, 40), st.integers(2, 9), st.integers(1, 6), SEEDS, STRIDES)
def test_products_and_draws_on_any_sparse_matrix(m, n, size, seed, strides):
    rng = np.random.default_rng([seed, 1])
    matrix = rng.standard_normal((m, n)) * (rng.random((m, n)) < 0.6)
    matrix[0, 0] = 1  # other rows may be empty
    assert_same_steps(medley, sp.csr_array(matrix), seed, strides, size=size)
