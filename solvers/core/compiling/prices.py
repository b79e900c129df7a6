"""What an operation in a kernel costs, in multiply-adds. docs/reference/passes.md states the same.

A multiplication, division, power or other function of floats costs one. An addition goes with one of those, and is
free, as are comparisons, copies and integers. What is not named here has no price, and so cannot be counted.
"""

from collections.abc import Callable
from typing import Any

Formula = Callable[[int, int, int], int]

UNCOUNTABLE = -(2**62)  # where a count starts if it would miss something, so that it stays negative
ACCOUNTED: set[Any] = set()  # what costs nothing where it is called: kernels, which count themselves, and intrinsics
FREE = frozenset(
    """
    add iadd sub isub subtract neg negative pos positive abs absolute fabs sign copysign conj conjugate real imag
    lt le gt ge eq ne less less_equal greater greater_equal equal not_equal is_ is_not contains array_equal
    and_ or_ xor invert iand ior ixor not_ logical_and logical_or logical_not logical_xor isnan isinf isfinite
    min max amin amax minimum maximum fmin fmax argmin argmax clip where any all floor ceil trunc rint round
    sum cumsum mean trace diff count_nonzero nonzero flatnonzero argwhere bincount
    sort argsort sorted partition argpartition searchsorted unique shuffle permutation choice
    median quantile percentile nanmedian nanquantile nanpercentile nanmin nanmax ptp
    array asarray ascontiguousarray asfortranarray astype copy view item fill fill_diagonal take diag tril triu
    empty_like zeros_like ones_like full_like reshape ravel flatten transpose expand_dims atleast_1d atleast_2d
    concatenate stack hstack vstack column_stack append delete repeat roll flip shape size
    len iter next enumerate zip list print ndenumerate nditer
    """.split()  # noqa: SIM905
)
ENTRYWISE = frozenset({"outer", "kron"})  # one for each entry of the result, as with operators and ufuncs


def _product(m: int, n: int, k: int) -> int:
    return m * n * k


def _elimination(m: int, n: int, k: int) -> int:
    return n**3 // 3 + n * n * k


def _inverse(m: int, n: int, k: int) -> int:
    return n**3


def _cholesky(m: int, n: int, k: int) -> int:
    return n**3 // 6


def _qr(m: int, n: int, k: int) -> int:
    """Householder's, and as much again to form Q."""
    long, short = max(m, n), min(m, n)
    return 2 * long * short**2 - 2 * short**3 // 3


def _least_squares(m: int, n: int, k: int) -> int:
    """QR, the bidiagonal form of R, and both applied to each right side."""
    long, short = max(m, n), min(m, n)
    return long * short**2 + short**3 + 2 * long * short * k


def _svd(m: int, n: int, k: int) -> int:
    long, short = max(m, n), min(m, n)
    return 3 * long * short**2 + 10 * short**3


def _pseudoinverse(m: int, n: int, k: int) -> int:
    long, short = max(m, n), min(m, n)
    return 4 * long * short**2 + 10 * short**3


# The first operand is m x n, or a vector with m = 1. The second has k columns; k = 1 for a vector, or for none.
FORMULAS: dict[str, Formula] = {
    "dot": _product,
    "vdot": _product,
    "matmul": _product,
    "norm": _product,
    "solve": _elimination,
    "inv": _inverse,
    "cholesky": _cholesky,
    "qr": _qr,
    "lstsq": _least_squares,
    "svd": _svd,
    "pinv": _pseudoinverse,
}
