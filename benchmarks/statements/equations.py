"""Methods for consistent equations Ax = b."""

from typing import Any

import numpy as np
from numpy.linalg import norm, pinv
from numpy.random import Generator

from kaczbench.solvers.core.primitives import sampling

from .draws import Array, Iterates, by_norm, draw, draw_blocks, draw_greedy, draw_pair, resample, uniform


def projected(A: Array, b: Array, x: Array, rows: Any) -> Array:
    """x projected on the equations of one row or of several."""
    if isinstance(rows, int):
        return x + (b[rows] - A[rows] @ x) / (A[rows] @ A[rows]) * A[rows]
    return x + pinv(A[list(rows)]) @ (b[list(rows)] - A[list(rows)] @ x)


def rk(A: Array, b: Array, x: Array, rng: Generator, pick: Any = draw) -> Iterates:
    rows = by_norm(A, rng)
    while True:
        yield (x := projected(A, b, x, pick(rows)))


def gtrk(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    return rk(A, b, x, rng, draw_pair)


def block_kaczmarz(A: Array, b: Array, x: Array, rng: Generator, block_size: int = 20) -> Iterates:
    m, t = len(A), int(np.ceil(len(A) / block_size))
    order, stream = rng.permutation(m), sampling.stream(rng)
    while True:
        i = int(uniform(stream) * t)
        yield (x := projected(A, b, x, order[i * m // t : (i + 1) * m // t]))


def cyclic(
    A: Array,
    b: Array,
    x: Array,
    rng: Generator,
    order: str = "given",
    relax: float = 1.0,
    lower: float = -np.inf,
    upper: float = np.inf,
) -> Iterates:
    m, stream, x = len(A), sampling.stream(rng), x.clip(lower, upper)
    rows, shuffle = list(range(m)), order != "given"
    while True:
        for k in range(m if shuffle else 0):
            other = k + int(uniform(stream) * (m - k))
            rows[k], rows[other] = rows[other], rows[k]
        for i in rows:
            yield (x := (x + relax * (b[i] - A[i] @ x) / (A[i] @ A[i]) * A[i]).clip(lower, upper))
        shuffle = order == "reshuffled"


def sirt(
    A: Array, b: Array, x: Array, rng: Generator, relax: float = 1.9, lower: float = -np.inf, upper: float = np.inf
) -> Iterates:
    R, C, x = 1 / abs(A).sum(axis=1), 1 / abs(A).sum(axis=0), x.clip(lower, upper)
    while True:
        yield (x := (x + relax * C * (A.T @ (R * (b - A @ x)))).clip(lower, upper))


def sparse_kaczmarz(A: Array, b: Array, x: Array, rng: Generator, lam: float = 1.0) -> Iterates:
    rows, z = by_norm(A, rng), x + lam * np.sign(x)
    while True:
        i = draw(rows)
        z = z + (b[i] - A[i] @ x) / (A[i] @ A[i]) * A[i]
        yield (x := np.sign(z) * np.maximum(abs(z) - lam, 0))


def quantile_rk(A: Array, b: Array, x: Array, rng: Generator, q: float = 0.7, sample: int = 400) -> Iterates:
    rows, norms, distances = sampling.subsets(len(A), min(sample, len(A)), rng), norm(A, axis=1), np.zeros(len(A))
    while True:
        resample(rows)
        i = int(rows.order[int(uniform(rows.stream) * len(A))])
        S = np.union1d(rows.sample, [i])  # so that a row has one distance, to the last bit
        distances[S] = abs(b[S] - A[S] @ x) / norms[S]
        if distances[i] <= np.quantile(distances[rows.sample], q, method="inverted_cdf"):
            x = projected(A, b, x, i)
        yield x


def greedy_set(r: Array, w: Array, theta: float = 0.5) -> Array:
    """U(theta) as a mask, given the squared norms w."""
    d = r**2 / w
    return d >= min(theta * d.max() + (1 - theta) * (r @ r) / w.sum(), d.max())


def grk(A: Array, b: Array, x: Array, rng: Generator, theta: float = 0.5) -> Iterates:
    rows = by_norm(A, rng)
    while True:
        r = b - A @ x
        yield (x := projected(A, b, x, draw_greedy(rows, r, greedy_set(r, rows.weights, theta))))


def mwrk(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    norms = norm(A, axis=1)
    while True:
        yield (x := projected(A, b, x, int(np.argmax(abs(b - A @ x) / norms))))


def fdbk(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    w = np.sum(A * A, axis=1)
    while True:
        r = b - A @ x
        eta = r * greedy_set(r, w)
        g = A.T @ eta
        yield (x := x + (eta @ eta) / (g @ g) * g)


def rabk(A: Array, b: Array, x: Array, rng: Generator, block_size: int = 30, momentum: bool = False) -> Iterates:
    blocks, v = np.split(rng.permutation(len(A)), range(block_size, len(A), block_size)), 0 * x
    for J in draw_blocks(A, blocks, rng):
        r = b[J] - A[J] @ x
        g = A[J].T @ r
        D = (g @ g) * (v @ v) - (g @ v) ** 2
        plain = not momentum or 1e-12 * (g @ g) * (v @ v) >= D
        v = (r @ r) / (g @ g) * g if plain else (r @ r) / D * ((v @ v) * g - (g @ v) * v)
        yield (x := x + v)


def amrabk(A: Array, b: Array, x: Array, rng: Generator, block_size: int = 30) -> Iterates:
    return rabk(A, b, x, rng, block_size, momentum=True)
