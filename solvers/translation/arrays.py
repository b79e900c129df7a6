"""Forms of NumPy's functions that numba lacks."""

from typing import Any

import numpy as np

from ..core.compiling.compiler import kernel
from .products import matmul
from .sparse import SparseType
from .typed import by_types, is_absent, is_floats, unsupported

EPSILON = float(np.finfo(float).eps)


@by_types
def norm(x: Any, ord: Any = None, axis: Any = None) -> Any:
    if not is_absent(axis):
        if not is_absent(ord):
            raise unsupported("norm takes an order or an axis here, not both")
        return lambda x, ord=None, axis=None: np.sqrt(np.sum(x * x, axis=axis))
    if not is_absent(ord):
        return lambda x, ord=None, axis=None: np.linalg.norm(x, ord)
    if is_floats(x, 1):
        return lambda x, ord=None, axis=None: np.sqrt(matmul(x, x))
    return lambda x, ord=None, axis=None: np.sqrt(np.sum(x * x))


@by_types
def lstsq(a: Any, b: Any, rcond: Any = None) -> Any:
    if is_absent(rcond):
        return lambda a, b, rcond=None: np.linalg.lstsq(a, b, EPSILON * max(a.shape))
    return lambda a, b, rcond=None: np.linalg.lstsq(a, b, rcond)


@by_types
def issparse(A: Any) -> Any:
    answer = isinstance(A, SparseType)
    return lambda A: answer


@kernel
def count(start: int = 0, step: int = 1) -> range:
    """itertools.count"""
    return range(start, 2**62 if step > 0 else -(2**62), step)
