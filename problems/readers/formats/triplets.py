"""Tell a table of (row, column, value) triplets from a dense matrix, and build the sparse matrix."""

import re
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from ...support.errors import InputError, require_memory
from ..source import Source
from .table import read_table

INDEX = r"(?:s|_?(?:id|idx|ind|index|indices))?"
ROLES = (rf"i|r|row{INDEX}", rf"j|c|col(?:umn)?{INDEX}", r"v|x|s|a|a_?ij|val(?:ue)?s?|data|entry|coef\w*|weight")


class Heading(NamedTuple):
    """A line that names a row, a column and a value, and the places of those three among its names."""

    line: int
    names: list[str]
    columns: list[int]

    @property
    def spelled_out(self) -> bool:
        """Whether it says 'row', since i, j and v may be letters like any other."""
        return self.names[self.columns[0]].startswith("row")


def read_table_or_triplets(source: Source) -> Any:
    options = source.options
    heading = None if options.layout == "table" else _heading(source.text)
    table = read_table(source, max(heading.line, options.header or 0) if heading else options.header)
    if heading and _fits(heading, table):
        source.note_unused([f"the column {name}" for k, name in enumerate(heading.names) if k not in heading.columns])
        return _matrix(table[:, heading.columns], source)
    if options.layout == "triplets":
        if table.shape[1] != 3:
            raise InputError(f"has {table.shape[1]} columns, but triplets have 3; leave out problem.layout")
        return _matrix(table, source)
    if options.layout is None and _looks_like_triplets(table):
        source.note(
            f"read as a dense {len(table)} x 3 table, though it looks like (row, column, value) triplets "
            "(problem.layout=triplets reads it so)"
        )
    return table


def _heading(text: str) -> Heading | None:
    for number, line in enumerate(text[:10_000].lower().rstrip().split("\n")[:-1], start=1):
        line = re.sub(r"(row|col|column) (id|index)", r"\1_\2", line.replace("unnamed: 0", ""))
        names = re.findall(r"[^\s,;|\"'#%()]+", line)
        places = [[k for k, name in enumerate(names) if re.fullmatch(role, name)] for role in ROLES]
        if any(len(found) != 1 for found in places):
            continue
        heading = Heading(number, names, [found[0] for found in places])
        delimited = len(re.split(r"[,;|\t]", line)) >= len(names)
        if len(names) == 3 or (delimited and heading.spelled_out):
            return heading
    return None


def _fits(heading: Heading, table: np.ndarray) -> bool:
    if table.shape[1] != len(heading.names):
        return False
    return heading.spelled_out or bool(_are_indices(table[:, heading.columns[:2]]).all())


def _looks_like_triplets(table: np.ndarray) -> bool:
    """Whether there are three columns, and the first two hold indices that seldom name an entry twice."""
    if table.shape[1] != 3 or len(table) < 2 or not _are_indices(table[:, :2]).all():
        return False
    pairs = table[:1000, :2]
    return 2 * len(np.unique(pairs, axis=0)) > len(pairs)


def _are_indices(values: np.ndarray) -> np.ndarray:
    return (values >= 0) & (values < 2**53) & (values == np.floor(values))


def _matrix(triplets: np.ndarray, source: Source) -> Any:
    if (bad := np.argwhere(~_are_indices(triplets[:, :2]))).size:
        k, axis = bad[0]
        raise InputError(
            f"triplet {k + 1} has the index {triplets[k, axis]:g}; correct it, or say problem.layout=table"
        )
    indices, values = triplets[:, :2].astype(np.int64), triplets[:, 2]
    base = min(int(indices.min()), 1)
    m, n = indices.max(axis=0) + 1 - base
    remarks = [f"counted from {base}"]
    if values[0] == len(values) - 1 > 0 and (indices[0] >= indices[1:].max(axis=0) + 1 - base).all():
        (m, n), indices, values = indices[0], indices[1:], values[1:]
        remarks.append("below a line that gives the size")
    require_memory(f"a matrix of {m} x {n}", 16.0 * (m + n))
    A = sp.csr_array((values, tuple((indices - base).T)), shape=(m, n))
    if A.nnz < len(values):
        remarks.append("with repeated entries summed")
    source.note(
        f"read as (row, column, value) triplets of a {m} x {n} matrix, {', '.join(remarks)} "
        "(problem.layout=table reads it as it stands)"
    )
    return A
