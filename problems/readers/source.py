"""What all readers share: the file with its options and notes, and the checks of the arrays that come out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
import scipy.sparse as sp

from ..support.errors import InputError, require_memory, unknown
from .text.decoding import read_text

Decimal = Literal["comma", "point"]
Layout = Literal["table", "triplets"]
Wanted = Literal["vector", "matrix", "system", "anything"]  # b, A, both, or a linear program if there is one
MOST_NAMES = 20
Variables = dict[str, Any]  # a file's arrays by name; a struct's field is called Problem.A
UNREAD = np.array(None)  # stands for a variable that holds text or objects
COMPLEX = "is complex; save the real system [Re -Im; Im Re] instead"


@dataclass(frozen=True)
class Options:
    """The options of problem=file, under the same names."""

    wanted: Wanted = "anything"
    variable: str | None = None
    rhs_variable: str | None = None
    layout: Layout | None = None
    decimal: Decimal | None = None
    header: int | None = None

    def __post_init__(self) -> None:
        for name, value, choices in (("decimal", self.decimal, Decimal), ("layout", self.layout, Layout)):
            if value not in (None, *get_args(choices)):
                raise unknown(f"problem.{name}", value, get_args(choices))
        if self.header is not None and (type(self.header) is not int or self.header < 0):
            raise InputError(f"problem.header is the number of leading lines to skip, such as 1, not {self.header!r}")


@dataclass
class Source:
    file: Path
    options: Options
    notes: list[str] = field(default_factory=list)
    row_labels: list[list[int | str]] = field(default_factory=list)  # of each table so far that has them
    is_main: bool = True  # The output puts the main file's name before the notes; other files must name themselves.

    @cached_property
    def text(self) -> str:
        return read_text(self.file)

    def note(self, remark: str) -> None:
        self.notes.append(remark if self.is_main else f"in {self.file.name}, {remark}")

    def note_unused(self, parts: Sequence[str], way_out: str = "") -> None:
        """Whatever a file holds is either used or named here."""
        if parts:
            verb = "is" if len(parts) == 1 else "are"
            self.note(f"{listed(parts)} {verb} not used" + (f" ({way_out})" if way_out else ""))


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMES} more" if len(names) > MOST_NAMES else ""
    return ", ".join(names[:MOST_NAMES]) + more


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
        if array.dtype != np.float64 or not array.flags.c_contiguous:
            require_memory(f"{name}, of shape {array.shape},", 8.0 * array.size)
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
        raise NotAVector(f"{name} has shape {array.shape}; save one row or one column, not several")
    b = np.array(array.toarray() if sp.issparse(array) else array, dtype=np.float64).ravel()
    if (bad := np.flatnonzero(~np.isfinite(b) & (b != infinity))).size:
        allowed = f"a finite number or {infinity:+}" if infinity else "a finite number"
        raise InputError(f"{name} has {b[bad[0]]} in row {bad[0] + 1}; put {allowed} there")
    return b


def _check(array: Any, name: str) -> None:
    if array.dtype.kind == "c":
        raise InputError(f"{name} {COMPLEX}")
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} holds text or objects; save numbers (with table2array, or scipy.sparse.save_npz)")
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
