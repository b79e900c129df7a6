"""SciPy's BLAS for a compiled step. numba's own `np.dot` is closed to code that does not allocate."""

from typing import Any

import numpy as np

from ....problems.linalg.work import spend
from ..compiling.compiler import kernel, unbilled
from ..compiling.internals import blas_routine
from .rows import dot

_dsyrk: Any = blas_routine("dsyrk", arguments=10)

UPPER, TRANSPOSE = np.array([ord("U")], np.uint8), np.array([ord("T")], np.uint8)
ONE, ZERO = np.ones(1), np.zeros(1)
TILE = 32


@kernel
def times_transpose(A: np.ndarray, shape: np.ndarray, G: np.ndarray) -> None:
    """G = AA'. BLAS takes every argument by its address, so `shape` holds that of A, as 64-bit integers.

    They suit a BLAS of either width: one of 32 bits reads the low half, which comes first wherever numba runs.
    """
    _lower_triangle(A, shape, G)
    spend(A.size * (len(A) + 1) // 2)
    for top in range(0, len(G), TILE):
        for j in range(top, len(G)):
            for i in range(top, min(top + TILE, j)):
                G[i, j] = G[j, i]


def _by_blas(A: np.ndarray, shape: np.ndarray, G: np.ndarray) -> None:
    """To BLAS, which reads by columns, it is the upper one."""
    m, n = shape[:1].ctypes, shape[1:].ctypes
    _dsyrk(UPPER.ctypes, TRANSPOSE.ctypes, m, n, ONE.ctypes, A.ctypes, n, ZERO.ctypes, G.ctypes, m)


def _by_rows(A: np.ndarray, shape: np.ndarray, G: np.ndarray) -> None:
    for i in range(len(A)):
        for j in range(i + 1):
            G[i, j] = dot(A, i, A[j])


_lower_triangle = unbilled(_by_rows if _dsyrk is None else _by_blas)
