"""The checks of A for an unmeasured run. They make one pass over it, which also serves the set-up."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from ...problems.linalg.arrays import LARGEST, SMALLEST, Matrix, check_entries, laid_out
from ...problems.linalg.csr import sharing
from ...problems.linalg.spectrum import known_norms
from ...problems.system import Kind, System
from .compiling.compiler import Entry
from .primitives.rows import CSR, frozen_rows
from .primitives.sweeps import NONE, Sweeps


class Survey(NamedTuple):
    """What one pass tells."""

    sweeps: Sweeps
    norms: np.ndarray  # |a_i|^2
    largest: float  # of those
    Atb: np.ndarray | None  # for least squares


def survey(A: Matrix, b: np.ndarray, kind: Kind) -> Survey:
    sweeps, wants_Atb = Sweeps(A), kind == "least_squares"
    norms, Atb = sweeps.norms(b=b if wants_Atb else NONE)
    return Survey(sweeps, norms, float(norms.max()), Atb if wants_Atb else None)


@contextmanager
def screening(system: System) -> Iterator[Survey]:
    """Check A by its row norms, and keep those for the set-up. It raises what `as_matrix` would."""
    found = survey(system.A, system.b, system.kind)
    if not system.A.shape[1] * SMALLEST**2 <= found.largest < LARGEST**2:
        check_entries(system.A)
    token = known_norms.set({id(system.A): found.norms})
    try:
        yield found
    finally:
        known_norms.reset(token)


def uncopied(A: Any) -> Matrix:
    """A as a `Matrix` with unchecked entries, in the caller's own memory if it can be, even if that is read-only."""
    if _is_plain_csr(A) and _is_canonical(frozen_rows(shared := sharing(A)), A.shape[1])[0]:
        return shared
    return laid_out(A, writable=False)


def _is_plain_csr(A: Any) -> bool:
    """Whether A's arrays are of the right types and lengths."""
    if type(A) not in (sp.csr_array, sp.csr_matrix) or A.ndim != 2 or 0 in A.shape:
        return False
    (m, n), data, indices, indptr = A.shape, A.data, A.indices, A.indptr
    typed = data.dtype == np.float64 and indices.dtype == indptr.dtype and indices.dtype in (np.int32, np.int64)
    if not typed or not all(array.flags.c_contiguous and array.flags.aligned for array in (data, indices, indptr)):
        return False
    if indptr.shape != (m + 1,) or indptr[0] != 0 or not data.shape == indices.shape == (indptr[-1],):
        return False
    if indices.dtype == np.int32:
        return True
    return indices.view(np.uint64).max(initial=0) < n and indptr.view(np.uint64).max() <= data.size  # before narrowing


@Entry
def _is_canonical(A: CSR, n: int) -> tuple[bool, int]:
    """Whether the columns are in range, and fail to rise only where a row starts. SciPy takes passes to tell."""
    falls, largest = 0, np.uint32(0)
    for p in range(A.indices.size):
        largest = max(largest, A.indices[p])
    for p in range(A.indices.size - 1):
        falls += A.indices[p + 1] <= A.indices[p]
    for i in range(A.indptr.size - 1):
        start, end = A.indptr[i], A.indptr[i + 1]
        if not start <= end <= A.indices.size:
            return False, 0
        if 0 < start < end:
            falls -= A.indices[start] <= A.indices[int(start) - 1]
    return bool(falls == 0 and largest < n), 0
