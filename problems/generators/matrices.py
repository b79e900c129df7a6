"""Random matrices: those of the papers, and those with prescribed singular values."""

from collections.abc import Mapping, Sequence
from math import log, log10
from typing import Annotated, Any, Literal

import numpy as np
import scipy.sparse as sp

from ..linalg.arrays import Matrix
from ..support.errors import InputError
from ..support.parameters import Count, NonNegative, Within, checked
from .family import generator, sized

Decay = Literal["geometric", "linear", "clustered"]


@generator
def gaussian(rng: np.random.Generator, *, m: Count = 1000, n: Count = 100) -> Matrix:
    return rng.standard_normal((m, n))


@generator
def uniform(
    rng: np.random.Generator, *, m: Count = 1000, n: Count = 50, t: Annotated[float, Within("(-inf, 1)")] = 0.1
) -> Matrix:
    """Entries uniform on (t, 1). The columns grow more coherent as t approaches 1."""
    return rng.uniform(t, 1, (m, n))


@generator
def correlated(
    rng: np.random.Generator, *, m: Count = 1000, n: Count = 100, width: NonNegative = 0.1, signs: bool = True
) -> Matrix:
    """Entries uniform on [0.9, 0.9 + width]. The SKM paper gives each row a random sign; the GSKM paper does not."""
    A = rng.uniform(0.9, 0.9 + width, (m, n))
    if signs:
        A *= rng.choice([-1.0, 1.0], (m, 1))
    return A


def _nonzeros(m: int, n: int, density: float | Literal["log10"] | None) -> int:
    if density is None or isinstance(density, str):
        density = 1 / (2 * (log10 if density else log)(max(m * n, 2)))
    return max(1, round(m * n * density))


def _sparse_bytes(parameters: Mapping[str, Any]) -> float:
    return 12.0 * (_nonzeros(**parameters) + parameters["m"] + parameters["n"])


@sized(_sparse_bytes)
def sparse(
    rng: np.random.Generator,
    *,
    m: Count = 1000,
    n: Count = 100,
    density: Annotated[float, Within("(0, 1]")] | Literal["log10"] | None = None,
) -> Matrix:
    """As MATLAB's sprandn: positions that are drawn twice count once, and a row may stay zero.

    The density is 1 / (2 ln(mn)) by default, and "log10" takes that logarithm to base 10.
    """
    positions = rng.integers(m * n, size=_nonzeros(m, n, density))
    positions.sort()
    positions = positions[np.append(True, positions[1:] != positions[:-1])]
    index = np.int32 if max(n, positions.size) < 2**31 else np.int64
    indptr = np.searchsorted(positions, n * np.arange(m + 1)).astype(index)
    positions %= n
    positions = positions.astype(index)
    return sp.csr_array((rng.standard_normal(positions.size), positions, indptr), shape=(m, n))


@generator
def udv(
    rng: np.random.Generator,
    *,
    m: Count = 1500,
    n: Count = 50,
    rank: Count | None = None,
    kappa: Annotated[float, Within("[1, inf)")] | None = None,
) -> Matrix:
    """U D V' with random orthonormal U and V, and singular values uniform on [1, kappa].

    By default rank = n / 2 and kappa = n / 10, as in the RMR paper's Example 2.
    """
    rank, kappa = rank or min(max(n // 2, 1), m), kappa or max(n / 10, 1)
    if rank > min(m, n):
        raise InputError(f"udv: rank must be at most min(m, n) = {min(m, n)}, not {rank}")
    U, V = (np.linalg.qr(rng.standard_normal((size, rank))).Q for size in (m, n))
    return (U * rng.uniform(1, kappa, rank)) @ V.T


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
