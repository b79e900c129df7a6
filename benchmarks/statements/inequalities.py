"""Methods for Ax <= b."""

from collections.abc import Callable, Iterator
from itertools import count, cycle
from math import ceil, floor
from typing import Any

import numpy as np
from numpy.linalg import norm
from numpy.random import Generator

from kaczbench.solvers.core.primitives import sampling

from .draws import Array, Iterates, by_norm, draw, resample, search, uniform


def skm_gradient(A: Array, b: Array, beta: int, rng: Generator) -> Callable[[Array], Array]:
    rows = sampling.subsets(len(A), beta, rng)

    def gradient(x: Array) -> Array:
        resample(rows)
        i = rows.sample[np.argmax(A[rows.sample] @ x - b[rows.sample])]
        return (A[i] @ x - b[i]) / (A[i] @ A[i]) * A[i] if A[i] @ x > b[i] else 0 * x

    return gradient


def size_of(size: int | str, A: Array) -> int:
    if isinstance(size, str):
        squared = round(float(norm(A, 2)) ** 2, 8)
        size = floor(squared) if size == "norm" else ceil(squared)
    return min(size, len(A))


def visits(A: Array, blocks: list[slice], order: str, rng: Generator) -> Iterator[slice]:
    if order == "reshuffled":
        stream = sampling.stream(rng)
        for k in cycle(range(len(blocks))):  # those from k on are still to come in this sweep
            other = k + int(uniform(stream) * (len(blocks) - k))
            blocks[k], blocks[other] = blocks[other], blocks[k]
            yield blocks[k]
    choices = sampling.weighted(np.array([np.sum(A[U] ** 2) if order == "by_norm" else 1.0 for U in blocks]), rng)
    while True:
        yield blocks[draw(choices)]


def rmr_direction(
    A: Array, b: Array, rng: Generator, block_size: int | str = 20, block_order: str = "by_norm"
) -> Callable[[Array], Array]:
    tau = size_of(block_size, A)
    blocks = visits(A, [slice(first, first + tau) for first in range(0, len(A), tau)], block_order, rng)

    def direction(x: Array) -> Array:
        U = next(blocks)
        eta = np.maximum(A[U] @ x - b[U], 0)
        g = A[U].T @ eta
        return (eta @ eta) / (g @ g) * g if eta.any() else g

    return direction


def mixed(x: Array, update: Callable[[Array], Array], xi: float) -> Iterates:
    previous = x
    while True:
        z = update(x)
        x, previous = (1 - xi) * z + xi * previous, z
        yield x


def rp(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    rows = by_norm(A, rng)
    while True:
        i = draw(rows)
        yield (x := x - max(A[i] @ x - b[i], 0) / (A[i] @ A[i]) * A[i])


def motzkin(A: Array, b: Array, x: Array, rng: Generator, delta: float = 1) -> Iterates:
    while True:
        i = np.argmax(A @ x - b)
        yield (x := x - delta * max(A[i] @ x - b[i], 0) / (A[i] @ A[i] or 1) * A[i])


def skm(A: Array, b: Array, x: Array, rng: Generator, beta: int = 100, delta: float = 1) -> Iterates:
    gradient = skm_gradient(A, b, beta, rng)
    while True:
        yield (x := x - delta * gradient(x))


def gskm(A: Array, b: Array, x: Array, rng: Generator, beta: int = 100, delta: float = 1, xi: float = -0.1) -> Iterates:
    gradient = skm_gradient(A, b, beta, rng)
    return mixed(x, lambda x: x - delta * gradient(x), xi)


def paskm(
    A: Array,
    b: Array,
    x: Array,
    rng: Generator,
    beta: int = 100,
    delta: float = 1,
    rule: int = 30,
    mu1: float = 0,
    **given: float,
) -> Iterates:
    gradient, v = skm_gradient(A, b, beta, rng), x
    mu1 = mu1 or min(np.linalg.eigvalsh(A.T @ A)[0] / len(A), 1)
    eta = 2 * delta - delta**2
    if rule == 32:
        zeta = 3.99 * eta * mu1 / (1 - mu1) ** 2
        gamma = np.sqrt(zeta * eta * mu1)
        omega, alpha = 1 - (zeta * mu1**2 + 2 * gamma * mu1 - zeta * mu1) / (1 + zeta * mu1**2), eta / (eta + gamma)
    else:
        gamma, h = {30: 1.5, 31: 2}[rule] * np.sqrt(eta), 1 - eta * mu1
        omega, alpha = (
            (2 - gamma) / 3,
            0.99 * (1 - gamma + gamma**2) * (1 - h) / (1 - h + gamma + gamma * h - gamma**2 * h),
        )
    alpha, omega, gamma = ({"alpha": alpha, "omega": omega, "gamma": gamma} | given).values()
    while True:
        y = alpha * v + (1 - alpha) * x
        g = gradient(y)
        x, v = y - delta * g, omega * v + (1 - omega) * y - gamma * g
        yield x


def grabp_a(
    A: Array,
    b: Array,
    x: Array,
    rng: Generator,
    w: float | None = 1.95,
    alpha: float = 0,
    blocks: int | str = 10,
    theta: float = 0.5,
    p: float = 2,
    mu: float | None = None,
) -> Iterates:
    m, t = len(A), size_of(blocks, A)
    order, stream = rng.permutation(m), sampling.stream(rng)
    parts = [order[i * m // t : (i + 1) * m // t] for i in range(t)]
    F = np.array([np.sum(A[I] ** 2) for I in parts])
    zeta = 1 if w else max(norm(A[I], 2) ** 2 / f for I, f in zip(parts, F, strict=True))
    while True:
        r = np.maximum(A @ x - b, 0)
        ratios = np.array([r[I] @ r[I] for I in parts]) / F
        U = ratios >= min(theta * ratios.max() + (1 - theta) * (r @ r) / F.sum(), ratios.max())
        i = search(U * np.array([np.sum(r[I] ** p) ** ((mu or p) / p) for I in parts]), stream)
        g = A[parts[i]].T @ r[parts[i]]
        size = w * (r[parts[i]] @ r[parts[i]]) * F[i] / (g @ g) if w else alpha / zeta
        yield (x := x - size * g / F[i])


def grabp_c(A: Array, b: Array, x: Array, rng: Generator, alpha: float = 1.95, **others: Any) -> Iterates:
    return grabp_a(A, b, x, rng, None, alpha, **others)


def rmr(A: Array, b: Array, x: Array, rng: Generator, alpha: float = 1, **blocks: Any) -> Iterates:
    direction = rmr_direction(A, b, rng, **blocks)
    while True:
        yield (x := x - alpha * direction(x))


def grmr(A: Array, b: Array, x: Array, rng: Generator, alpha: float = 1, xi: float = -0.2, **blocks: Any) -> Iterates:
    direction = rmr_direction(A, b, rng, **blocks)
    return mixed(x, lambda x: x - alpha * direction(x), xi)


def hildreth(A: Array, b: Array, x: Array, rng: Generator, delta: float = 1) -> Iterates:
    multipliers = np.zeros(len(A))
    for k in count():
        i = k % len(A)
        c = max(delta * (A[i] @ x - b[i]) / (A[i] @ A[i]), -multipliers[i])
        multipliers[i] += c
        yield (x := x - c * A[i])


def two_cut(A: Array, b: Array, x: Array, rng: Generator, block_size: int = 256, relax: float = 1.3) -> Iterates:
    lengths = np.where(A.any(axis=1), norm(A, axis=1), np.inf)
    A, b = A / lengths[:, None], b / lengths
    normal, foot = 0 * x, x  # the old cut is normal'(y - foot) <= 0
    for first in cycle(range(0, len(A), block_size)):
        U = slice(first, first + block_size)
        v = np.maximum(A[U] @ x - b[U], 0)
        if v.any():
            normals, excess = np.array([A[U].T @ v, normal]), np.array([v @ v, normal @ (x - foot)])
            normal = shortest(normals, excess)
            foot, x = x - normal, x - relax * normal
        yield x


def shortest(N: Array, excess: Array) -> Array:
    """The shortest u with Nu >= excess, for two rows: one or both hold with equality."""
    tried = [np.linalg.lstsq(N[rows], excess[rows])[0] for rows in ([0], [1], [0, 1])]
    return min((u for u in tried if np.all(N @ u >= excess - 1e-9 * norm(N, axis=1) * norm(u))), key=norm)
