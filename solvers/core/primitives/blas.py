"""SciPy's BLAS for a compiled step. numba's own `np.dot` is closed to code that does not allocate."""

from typing import Any

import numpy as np
from llvmlite.binding import add_symbol
from numba import types
from numba.extending import get_cython_function_address

from ....problems.linalg.work import spend
from ..compiling.compiler import kernel, unbilled

add_symbol("kaczbench_dsyrk", get_cython_function_address("scipy.linalg.cython_blas", "dsyrk"))
_dsyrk: Any = types.ExternalFunction("kaczbench_dsyrk", types.void(*[types.voidptr] * 10))  # by name, so it caches

UPPER, TRANSPOSE = np.array([ord("U")], np.uint8), np.array([ord("T")], np.uint8)
ONE, ZERO = np.ones(1), np.zeros(1)
TILE = 32


@kernel
def times_transpose(A: np.ndarray, shape: np.ndarray, G: np.ndarray) -> None:
    """G = AA'. BLAS takes every argument by its address, so `shape` holds that of A, as 32-bit integers."""
    _lower_triangle(A, shape, G)
    spend(A.size * (len(A) + 1) // 2)
    for top in range(0, len(G), TILE):
        for j in range(top, len(G)):
            for i in range(top, min(top + TILE, j)):
                G[i, j] = G[j, i]


@unbilled
def _lower_triangle(A: np.ndarray, shape: np.ndarray, G: np.ndarray) -> None:
    """To BLAS, which reads by columns, it is the upper one."""
    m, n = shape[:1].ctypes, shape[1:].ctypes
    _dsyrk(UPPER.ctypes, TRANSPOSE.ctypes, m, n, ONE.ctypes, A.ctypes, n, ZERO.ctypes, G.ctypes, m)
