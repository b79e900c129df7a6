"""Methods for min |Ax - b|."""

from itertools import count
from typing import Any

import numpy as np
from numpy.linalg import norm
from numpy.random import Generator

from .draws import Array, Iterates, by_norm, draw, draw_blocks, draw_greedy, draw_pair
from .equations import greedy_set, projected, rk


def rek(A: Array, b: Array, x: Array, rng: Generator, pick: Any = draw, cyclic: bool = False) -> Iterates:
    rows, columns, z = by_norm(A, rng), by_norm(A.T, rng), b
    for k in count():
        x = projected(A, b - z, x, pick(rows))
        z = projected(A.T, 0 * x, z, k % x.size if cyclic else pick(columns))
        yield x


def prek(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    return rek(A, b, x, rng, cyclic=True)


def trek(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    return rek(A, b, x, rng, draw_pair)


def tark(A: Array, b: Array, x: Array, rng: Generator, burn_in: int | None = None) -> Iterates:
    sums = [0 * x]  # of the first 0, 1, 2, ... iterates of RK
    for t, y in enumerate(rk(A, b, x, rng), 1):
        sums.append(sums[-1] + y)
        B = 2 ** int(np.log2(t)) // 2 if burn_in is None else burn_in
        yield y if t <= B else (sums[t] - sums[B]) / (t - B)


def rgs(A: Array, b: Array, x: Array, rng: Generator, pick: Any = draw) -> Iterates:
    columns, identity = by_norm(A.T, rng), np.eye(x.size)
    while True:
        for j in np.atleast_1d(pick(columns)):
            x = x + A[:, j] @ (b - A @ x) / (A[:, j] @ A[:, j]) * identity[j]
        yield x


def rgs2(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    return rgs(A, b, x, rng, draw_pair)


def trgs(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    columns, identity, norms = by_norm(A.T, rng), np.eye(x.size), norm(A, axis=0)
    while True:
        (j, k), r = draw_pair(columns), b - A @ x
        mu, r_j, r_k = A[:, j] @ A[:, k] / (norms[j] * norms[k]), A[:, j] @ r / norms[j], A[:, k] @ r / norms[k]
        x = x + ((r_j - mu * r_k) / norms[j] * identity[j] + (r_k - mu * r_j) / norms[k] * identity[k]) / (1 - mu**2)
        yield x


def grcd(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    columns, identity = by_norm(A.T, rng), np.eye(x.size)
    while True:
        s = A.T @ (b - A @ x)
        j = draw_greedy(columns, s, greedy_set(s, columns.weights))
        yield (x := x + s[j] / columns.weights[j] * identity[j])


def reabk(A: Array, b: Array, x: Array, rng: Generator, block_size: int = 10, relax: float = 1.0) -> Iterates:
    rows, columns = (np.split(np.arange(size), range(block_size, size, block_size)) for size in A.shape)
    blocks = [A[i] for i in rows] + [A[:, j] for j in columns]
    alpha, z = relax / max(norm(B, 2) ** 2 / norm(B) ** 2 for B in blocks), b
    for i, j in zip(draw_blocks(A, rows, rng), draw_blocks(A.T, columns, rng), strict=True):
        z = z - alpha * A[:, j] @ (A[:, j].T @ z) / norm(A[:, j]) ** 2
        yield (x := x - alpha * A[i].T @ (A[i] @ x - b[i] + z[i]) / norm(A[i]) ** 2)
