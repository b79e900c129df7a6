"""Random matrices with prescribed singular values."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from ..linalg.arrays import Matrix
from ..support.errors import InputError
from ..support.parameters import Count, NonNegative, Within, checked
from .family import generator

Decay = Literal["geometric", "linear", "clustered"]


@generator
def spectrum(
    rng: np.random.Generator,
    *,
    m: Count = 1000,
    n: Count = 100,
    kappa: Annotated[float, Within("[1, inf)")] = 100.0,
    decay: Decay = "geometric",
    clusters: Annotated[int, Within("[2, inf)")] = 2,
    rank: Count | None = None,
    values: Sequence[float] | None = None,
) -> Matrix:
    """U diag(sigma) V' with uniformly random orthonormal U and V.

    `rank` singular values fall from 1 to 1 / kappa, and the others are zero. `values` gives them outright instead.
    """
    sigma = _decaying(rank or min(m, n), kappa, decay, clusters) if values is None else _given(values)
    if sigma.size > min(m, n):
        raise InputError(f"spectrum: a {m} x {n} matrix has at most {min(m, n)} singular values, not {sigma.size}")
    return (_orthonormal(rng, m, sigma.size) * sigma) @ _orthonormal(rng, n, sigma.size).T


def _decaying(rank: int, kappa: float, decay: Decay, clusters: int) -> np.ndarray:
    match decay:
        case "geometric":
            return np.geomspace(1, 1 / kappa, rank)
        case "linear":
            return np.linspace(1, 1 / kappa, rank)
        case "clustered":
            levels = np.geomspace(1, 1 / kappa, min(clusters, rank))
            return levels[np.arange(rank) * levels.size // rank]


def _given(values: object) -> np.ndarray:
    if not isinstance(values, list | tuple) or not values:
        advice = "in a config a list is an axis of the grid, so write [[3, 2, 1]]"
        raise InputError(f"spectrum: values must be a list of numbers, not {values!r}; {advice}")
    return np.array([checked("spectrum: each of values", value, NonNegative) for value in values])


def _orthonormal(rng: np.random.Generator, rows: int, columns: int) -> np.ndarray:
    Q, R = np.linalg.qr(rng.standard_normal((rows, columns)))
    return Q * np.sign(np.diag(R))  # without the signs, Q would not be uniformly distributed
