"""Other ways to measure distance, in which badly scaled or correlated columns look like good ones.

Distance is |Uy| for an upper triangular U. Rows are weighted to unit length once the columns are scaled.
"""

from typing import NamedTuple

import numpy as np

from ..core.compiling.compiler import when
from ..core.primitives.rows import TINY
from . import gram
from .job import Job

ROWS_PER_COLUMN = 4  # in the sample behind a full metric
UNEVEN = 30  # the ratio of two columns' squared norms, from which on they are worth scaling


class Metric(NamedTuple):
    weights: np.ndarray  # of the rows
    factor: np.ndarray  # U; or one row, the diagonal of (U'U)^-1; or no rows, for U = I


def euclidean(job: Job) -> Metric:
    return Metric(_weights(job.norms), np.zeros((0, job.n)))


def scaled(job: Job, before: Metric, rows: np.ndarray) -> Metric | None:
    """Columns of equal norm on these rows, unless they are nearly so as they stand."""
    squares = gram.diagonal(job.sweeps, rows, before.weights[rows])
    if not are_uneven(squares):
        return None
    scales = 1 / squares
    weights = _weights(job.sweeps.norms(scales)[0])
    if not job.is_dense:  # a short row's norm is that of its largest column, which has blurred the first round
        scales = 1 / gram.diagonal(job.sweeps, rows, weights[rows])
        weights = _weights(job.sweeps.norms(scales)[0])
    return Metric(weights, scales[None])


def are_uneven(squares: np.ndarray) -> bool:
    """Whether columns of these squared norms are worth scaling."""
    return bool(squares.max() > UNEVEN * np.sort(squares)[squares.size // 10])


def whitening_price(job: Job) -> float:
    price = gram.price(job.A, gram.sample_size(job.A, ROWS_PER_COLUMN))
    return price if job.m >= job.n and job.affords(2 * job.n**2, price) else np.inf


def whitened(job: Job, before: Metric, rows: np.ndarray) -> Metric:
    """Orthonormal columns on these rows."""
    G = gram.gram(job.sweeps, rows, before.weights[rows])
    return Metric(before.weights, gram.shifted_factor(G) if job.n > 1 else 1 / gram.shifted_factor(G) ** 2)


def _weights(norms: np.ndarray) -> np.ndarray:
    """As `reciprocal`, in a third of its time."""
    weights = np.maximum(norms, TINY)
    np.reciprocal(weights, out=weights)
    weights[norms <= TINY] = 0.0
    return weights


def steepest(factor: np.ndarray, g: np.ndarray, h: np.ndarray) -> None:
    """h = (U'U)^-1 g"""
    raise NotImplementedError


@when(steepest, reorder=True)
def _(factor: np.ndarray, g: np.ndarray, h: np.ndarray) -> None:
    n = g.size
    for j in range(n):
        h[j] = g[j]
    if len(factor) == 1:
        for j in range(n):
            h[j] *= factor[0, j]
    elif len(factor):
        for i in range(n):
            row, rest = factor[i, i + 1 :], h[i + 1 :]
            h[i] /= factor[i, i]
            hi = h[i]
            for j in range(row.size):
                rest[j] -= hi * row[j]
        for i in range(n - 1, -1, -1):
            row, rest, total = factor[i, i + 1 :], h[i + 1 :], 0.0
            for j in range(row.size):
                total += row[j] * rest[j]
            h[i] = (h[i] - total) / factor[i, i]
