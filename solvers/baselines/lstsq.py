"""LAPACK, used as MATLAB's backslash uses it, as a baseline for min |Ax - b|.

A square matrix gets LU, a tall one QR, and a wide one the QR of its transpose. If the factor turns out singular to
rounding, a complete orthogonal factorisation follows. Unlike backslash, it always gives the minimiser that is nearest
to $x_0$:

    x = x_0 + A^+ (b - A x_0)

SciPy has no sparse QR, so a sparse matrix is made dense: `cholesky` is the baseline for those.
"""

import math
from typing import Any

import numpy as np
import scipy.linalg

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.work import spend
from ..core.library import Answer, Task, baseline
from ..core.primitives.rows import first_residual
from .direct import EPSILON, answer, require

lapack: Any = scipy.linalg.lapack
PANEL = 32  # columns that QR factors at a time


@baseline("least_squares")
def lstsq(task: Task) -> Answer:
    return answer(task, lambda *problem: iter([backslash(*problem)]))


def backslash(A: Matrix, b: np.ndarray, x0: np.ndarray, seconds: float = math.inf) -> np.ndarray:
    """The minimiser nearest to x0. Raises `InputError` at once if memory or `seconds` cannot suffice."""
    m, n = A.shape
    short, long = sorted(A.shape)
    work = n**3 / 3 if m == n else short**2 * (long - short / 3)  # of the first factorisation
    require(f"a dense factorisation of {m} x {n}", entries=m * n + 2 * short**2, work=work, seconds=seconds)
    r, cutoff = first_residual(A, b, x0), long * EPSILON
    if m == n and (x := _by_lu(A, r, cutoff)) is not None:
        return x0 + x
    return x0 + (_tall(A, r, cutoff) if m >= n else _wide(A, r, cutoff))


def _by_lu(A: Matrix, b: np.ndarray, cutoff: float) -> np.ndarray | None:
    """None if A is singular to rounding. It factors A', which is in LAPACK's order already."""
    At = _for_lapack(A.T)
    size = lapack.dlange("1", At)
    LU, pivots, singular = lapack.dgetrf(At, overwrite_a=True)
    spend(b.size**3 / 3 + 2 * b.size**2)
    if singular or lapack.dgecon(LU, size)[0] <= cutoff:
        return None
    return lapack.dgetrs(LU, pivots, b, trans=1)[0]


def _tall(A: Matrix, b: np.ndarray, cutoff: float) -> np.ndarray:
    n = A.shape[1]
    QR, T = householder(_for_lapack(A))
    Qtb = lapack.dgemqrt(QR, T, b[:, None], trans="T")[0]
    return _triangular(QR[:n], Qtb[:n, 0], cutoff, transpose=False)


def _wide(A: Matrix, b: np.ndarray, cutoff: float) -> np.ndarray:
    m, n = A.shape
    QR, T = householder(_for_lapack(A.T))
    y = np.zeros((n, 1))
    y[:m, 0] = _triangular(QR[:m], b, cutoff, transpose=True)
    return lapack.dgemqrt(QR, T, y)[0][:, 0]


def householder(A: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The QR of a tall matrix, in LAPACK's compact form, in place. It is billed with one use of Q and of R."""
    m, n = A.shape
    spend(n * n * (m - n / 3) + 2 * m * n)
    return lapack.dgeqrt(min(PANEL, n), A, overwrite_a=True)[:2]


def _triangular(square: np.ndarray, c: np.ndarray, cutoff: float, transpose: bool) -> np.ndarray:
    """The least-norm minimiser of |Ry - c| or |R'y - c|, where R is the upper triangle of `square`."""
    R = np.asfortranarray(square)
    if lapack.dtrcon(R)[0] > cutoff:
        return lapack.dtrtrs(R, c, trans=int(transpose))[0]
    R = np.triu(R)
    spend(2 * c.size**3 / 3)
    found: Any = scipy.linalg.lstsq(R.T if transpose else R, c, cutoff, check_finite=False, lapack_driver="gelsy")
    return found[0]


def _for_lapack(A: Matrix) -> np.ndarray:
    """A dense copy, by columns."""
    return np.array(A, order="F") if isinstance(A, np.ndarray) else A.toarray(order="F")
