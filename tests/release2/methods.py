"""Written for the second release. It must keep running as it is."""

from typing import Annotated, Any, NamedTuple

import numpy as np

from kaczbench.problems import System, generator
from kaczbench.solvers import (
    Within,
    axpy,
    bound,
    declare_work,
    dot,
    draw,
    kernel,
    method,
    resample,
    rows_of,
    squared_row_norms,
    subsets,
    weighted,
)


@method(solves="equations")
def declared(A, b, x, rng, *, delta: Annotated[float, Within("(0, 2)")] = 1.0, budget=1, metrics=1, reading=1):
    norms = squared_row_norms(A)
    while True:
        i = rng.integers(len(b))
        x = x + budget * metrics * reading * delta * (b[i] - A[i] @ x) / norms[i] * A[i]
        declare_work(2 * x.size)
        yield x


@method(solves="equations", compile=True)
def flagged(A, b, x, rng):
    norms, rows = squared_row_norms(A), rows_of(A)
    sampler = weighted(norms, rng)
    while True:
        i = draw(sampler)
        axpy(rows, i, (b[i] - dot(rows, i, x)) / norms[i], x)
        yield x


class State(NamedTuple):
    A: Any
    b: np.ndarray
    x: np.ndarray
    norms: np.ndarray
    rows: Any


@kernel
def step(s):
    resample(s.rows)
    for i in s.rows.sample:
        axpy(s.A, i, (s.b[i] - dot(s.A, i, s.x)) / s.norms[i], s.x)


@method(step, solves="equations", allocates=False)
def pairs(A, b, x, rng):
    return State(rows_of(A), b, x, squared_row_norms(A), subsets(b.size, 2, rng))


@generator
def planted(rng, *, m=40, n=4, sparsity=0.5):
    A = rng.standard_normal((m, n))
    truth = np.full(n, sparsity)
    return System(A, A @ truth, "equations", truth=truth)


@bound(declared, "A monotone error", r"$\|x_k - x_*\|^2$")
def monotone(t):
    errors = t.distance(t.x) ** 2
    return errors, np.full(errors.size, errors[0])
