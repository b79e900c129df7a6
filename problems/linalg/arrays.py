"""Whatever a user passes, as the one layout that the kernels read, with its entries checked."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..support.errors import InputError
from .labels import require_same_labels

Matrix = Any  # a C-ordered float64 ndarray, or a canonical float64 scipy.sparse.csr_array

LARGEST, SMALLEST = 1e100, 1e-100  # scales beyond these overflow or vanish once squared and summed


def as_matrix(A: Any) -> Matrix:
    """Any real matrix as a `Matrix`, copied only if it must be."""
    A = laid_out(A)
    check_entries(A)
    return A


def laid_out(A: Any, writable: bool = True) -> Matrix:
    """As `as_matrix`, without a look at the entries."""
    A = _as_csr(A, writable) if sp.issparse(A) else _as_floats("A", A, writable)
    if A.ndim != 2 or 0 in A.shape:
        raise InputError(f"A must be a matrix with at least one row and column, but has shape {A.shape}")
    return A


def check_entries(A: Matrix) -> None:
    values = entries(A)
    if values.size * SMALLEST**2 <= _squares(values) < LARGEST**2:  # one pass settles it, as a rule
        return
    peak = np.maximum(values.max(initial=0), -values.min(initial=0))
    if not np.isfinite(peak):
        k = np.flatnonzero(~np.isfinite(values))[0]
        if isinstance(A, np.ndarray):
            i, j = divmod(k, A.shape[1])
        else:
            i, j = np.searchsorted(A.indptr, k, "right") - 1, A.indices[k]
        raise InputError(f"A[{i}, {j}] is {_spell(values[k])}; every entry of A must be finite")
    if peak > LARGEST or 0 < peak < SMALLEST:
        raise InputError(f"the largest entry of A is {peak:.3g}; rescale it into [{SMALLEST}, {LARGEST}]")


def entries(A: Matrix) -> np.ndarray:
    """A flat view of the stored entries."""
    return A.reshape(-1) if isinstance(A, np.ndarray) else A.data


def frozen(array: np.ndarray) -> np.ndarray:
    """A view that refuses to be written into."""
    view = array.view()
    view.flags.writeable = False
    return view


def _squares(vector: np.ndarray) -> float:
    return float(np.vdot(vector, vector))  # unlike @, it does not warn of an overflow


def _as_csr(A: Any, writable: bool) -> Matrix:
    if A.ndim != 2:
        return A
    A = sp.csr_array(_float_triplets("A", A) if A.format == "coo" else A)  # shares the caller's arrays where it can
    try:
        A.check_format()  # the kernels do not check bounds
    except ValueError as error:
        raise InputError(f"A is not a valid sparse matrix: {error}") from None
    indices, indptr = (_required(array, None, writable) for array in (A.indices, A.indptr))
    A = sp.csr_array((_as_floats("A", A.data, writable), indices, indptr), shape=A.shape)
    if not A.has_canonical_format:
        A = A.copy()
        A.sum_duplicates()
    return A


def _float_triplets(name: str, sparse: Any) -> Any:
    """Converted before duplicates are added up: as uint8, 200 + 100 is 44."""
    triplets = sparse.tocoo()
    return sp.coo_array((_as_floats(name, triplets.data), triplets.coords), shape=triplets.shape)


def _as_floats(name: str, values: Any, writable: bool = True) -> np.ndarray:
    if type(values) is np.ndarray and values.dtype == np.float64 and values.flags.carray:
        return values
    if sp.issparse(values):
        values = _float_triplets(name, values).toarray()
    elif hasattr(values, "matvec") or (callable(values) and not hasattr(values, "__array__")):
        raise InputError(f"{name} is an operator, but the methods need its rows; pass an array or a sparse matrix")
    try:
        array = _plain_array(name, values)
        by_columns = array.ndim == 2 and abs(array.strides[0]) < abs(array.strides[1])
        array = by_rows(array) if by_columns and not array.flags.c_contiguous else array
        return _required(array, np.float64, writable)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a rectangular array of numbers ({error})") from None


def _plain_array(name: str, values: Any) -> np.ndarray:
    """Refuses what a conversion to floats would hide: masks, missing values, labels and imaginary parts."""
    parts = values if isinstance(values, Sequence) else ()
    if set(map(type, parts)) <= {float, int, list, np.float64, np.ndarray}:
        parts = ()
    require_same_labels({f"{name}[{i}]": part for i, part in enumerate(parts)})
    if any(map(np.ma.is_masked, (values, *parts))) or np.ma.is_masked(array := np.asanyarray(values)):
        raise InputError(f"{name} has masked entries; fill or remove them")
    array = np.asarray(array)
    if array.dtype.kind in "OmM" and array.ndim:
        import pandas as pd

        if (missing := np.argwhere(pd.isna(array))).size:
            raise InputError(f"{name}{missing[0].tolist()} is missing ({array[*missing[0]]}); fill or remove it")
    if array.dtype.kind == "c" or (array.dtype.kind == "O" and any(map(np.iscomplexobj, array.flat))):
        raise InputError(f"{name} is complex; only real systems are supported")
    return array


def _required(array: np.ndarray, dtype: Any, writable: bool) -> np.ndarray:
    return np.require(array, dtype, ["C", "A", "E", "W"] if writable else ["C", "A", "E"])


def by_rows(array: np.ndarray) -> np.ndarray:
    """In tiles that stay in the cache, which is several times faster than NumPy's own copy."""
    result = np.empty(array.shape)
    for i, j in product(range(0, array.shape[0], 512), range(0, array.shape[1], 128)):
        result[i : i + 512, j : j + 128] = array[i : i + 512, j : j + 128]
    return result


def as_vector(name: str, values: Any, size: int, of: str, unbounded: bool = False) -> np.ndarray:
    vector = _as_floats(name, values)
    if vector.shape not in ((size,), (size, 1), (1, size)):
        several = name == "b" and vector.ndim == 2 and size in vector.shape and vector.size
        advice = "; several right-hand sides must be solved one at a time" if several else ""
        raise InputError(f"{name} has shape {vector.shape}, but A has {size} {of}{advice}")
    vector = vector.reshape(size)
    if _squares(vector) < LARGEST**2:
        return vector
    bad = np.flatnonzero(~((np.abs(vector) <= LARGEST) | (unbounded & (vector == np.inf))))
    if bad.size:
        allowed = f"finite and at most {LARGEST} in size" + (", or +inf for no bound" if unbounded else "")
        raise InputError(f"{name}[{bad[0]}] is {_spell(vector[bad[0]])}; entries must be {allowed}")
    return vector


def _spell(value: Any) -> str:
    return "NaN" if np.isnan(value) else f"{value:g}"
