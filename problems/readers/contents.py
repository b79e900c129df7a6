"""What a file holds, and the checks that every format's arrays must pass."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from ..support.errors import InputError, require_memory

Variables = dict[str, Any]  # a file's arrays by name; a struct's field is called Problem.A
UNREAD = np.array(None)  # stands for a variable that holds text or objects
COMPLEX = "is complex; save the real system [Re -Im; Im Re] instead"


class NotAVector(InputError):
    """A matrix stands where a vector must."""


class Contents(NamedTuple):
    """A float64 matrix, and its right-hand side if the file holds one."""

    A: Any  # numpy.ndarray or scipy.sparse.csr_array
    b: np.ndarray | None


def as_matrix(array: Any, name: str = "the matrix") -> Any:
    """A finite float64 matrix: row-major if dense, CSR with sorted, distinct indices if sparse."""
    _check(array, name)
    if array.ndim != 2:
        raise InputError(f"{name} has shape {array.shape}; save an array with two dimensions")
    if sp.issparse(array):
        A: Any = sp.csr_array(array.astype(np.float64))
        A.sum_duplicates()
        values = A.data
    else:
        A = values = np.ascontiguousarray(array, dtype=np.float64)
    if not np.isfinite(values).all():
        entries = sp.coo_array(A)
        k = np.argmin(np.isfinite(entries.data))
        place = f"row {entries.row[k] + 1}, column {entries.col[k] + 1}"
        raise InputError(f"{name} has {entries.data[k]} in {place}; put a finite number there")
    return A


def as_vector(array: Any, name: str = "the right-hand side", infinity: float | None = np.inf) -> np.ndarray:
    """A float64 vector from one row or one column. It may hold `infinity`, a bound that never binds."""
    _check(array, name)
    if sum(length > 1 for length in array.shape) > 1:
        raise NotAVector(f"{name} has shape {array.shape}; save one row or one column")
    b = np.array(array.toarray() if sp.issparse(array) else array, dtype=np.float64).ravel()
    if (bad := np.flatnonzero(~np.isfinite(b) & (b != infinity))).size:
        allowed = f"a finite number or {infinity:+}" if infinity else "a finite number"
        raise InputError(f"{name} has {b[bad[0]]} in row {bad[0] + 1}; put {allowed} there")
    return b


def _check(array: Any, name: str) -> None:
    if array.dtype.kind == "c":
        raise InputError(f"{name} {COMPLEX}")
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} holds text or objects; save numbers (if sparse, with scipy.sparse.save_npz)")
    if 0 in array.shape:
        raise InputError(f"{name} is empty, of shape {array.shape}; save it again with its entries")
    if sp.issparse(array):
        require_memory(f"{name}, of shape {array.shape},", 16.0 * sum(array.shape))
        if array.format in ("csr", "csc", "bsr") and not _has_valid_indices(array):
            raise InputError(f"{name} has corrupt sparse indices; save it again")


def _has_valid_indices(array: Any) -> bool:
    """SciPy's conversions and the solvers' kernels follow indices without checking their bounds."""
    try:
        array.check_format(full_check=True)
    except ValueError:
        return False
    return bool(np.all(array.indptr[:-1] <= array.indptr[1:]))
