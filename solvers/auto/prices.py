"""What `auto` expects work to cost, in nanoseconds of a nominal core.

They are formulas in the sizes, and no clock is read, so a run repeats itself. Only their ratios decide anything.
"""

import numpy as np

from ...problems.linalg.arrays import Matrix

CALL = 8_000  # a round through Python
BLAS = 0.04  # a multiply-add in a matrix product
SCATTERED = 1.0  # one at an address that must be looked up
LARGEST_FOR_HIGHS = 5_000_000  # entries. Beyond them it takes gigabytes, and heeds its time limit late.


def row(A: Matrix) -> float:
    """Of a row's product with x and its share of A'r."""
    m, n = A.shape
    return 4 + 0.35 * n if isinstance(A, np.ndarray) else 8 + 1.3 * A.data.size / m


def sweep(A: Matrix) -> float:
    return 2 * CALL + A.shape[0] * row(A) + 4 * A.shape[1]


def dense_gram(count: int, n: int) -> float:
    """Of `count` rows of length n."""
    return CALL + count * n * (1.7 + BLAS * n / 2)


def cholesky(n: int) -> float:
    return 2 * CALL + n * n * (2 + 1.5 * BLAS * n / 6)


def qr(m: int, n: int) -> float:
    short, long = sorted((m, n))
    return 5 * CALL + long * short * (4 + 2 * BLAS * short * (1 / 4 if m == n else 1))


def highs(A: Matrix) -> float:
    """The least that it takes on a linear program."""
    return 1e6 + A.size * (300 + A.size / 100)
