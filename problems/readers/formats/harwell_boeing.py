"""Read Harwell-Boeing and Rutherford-Boeing files.

SciPy's `hb_read` takes only real, unsymmetric matrices with no right-hand side, a small part of the collection.
"""

import re
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...support.errors import InputError, require_memory
from ..contents import COMPLEX, Variables
from ..source import Source
from ..text.cards import Cards, Field, fields
from ..text.decoding import line_of

HEADER = re.compile(
    r"^[ \t]*(?P<values>[RIPQC])(?P<symmetry>[URSHZ])(?P<storage>[AE])"
    r"[ \t]+(?P<m>\d+)[ \t]+(?P<n>\d+)[ \t]+(?P<entries>\d+)[ \t\d]*\n"
    r"\s*(?P<formats>\(.*)\n"
    r"(?:\s*(?P<rhs>[FM][A-Z ]{0,2})[ \t]*(?P<count>\d+)(?:[ \t]+(?P<rhs_entries>\d+))?.*\n)?",
    re.IGNORECASE | re.MULTILINE,
)


def is_harwell_boeing(head: str) -> bool:
    return HEADER.search(head[:2000]) is not None


def read_harwell_boeing(source: Source) -> Variables:
    """A, and any right-hand sides, starting guesses and solutions as b, b2, ..., guess, ..., solution, ..."""
    if not (header := HEADER.search(source.text[:2000])):
        raise InputError("has no Harwell-Boeing header, whose lines 3 and 4 give a type such as RUA and the formats")
    if header["values"].upper() == "C":
        raise InputError(f"the matrix {COMPLEX}")
    if header["storage"].upper() == "E":
        raise InputError("holds finite elements that are not assembled; download the Matrix Market form instead")
    m, n, entries = (int(header[name]) for name in ("m", "n", "entries"))
    require_memory(f"the {m} x {n} matrix of {entries} entries on line {line_of(header)}", 32 * entries + 16 * (m + n))
    pattern = header["values"].upper() in "PQ"
    formats = fields(header["formats"], at_least=2 if pattern else 3)
    cards = Cards(source.text, header.end())

    A = _columns(cards, (m, n), entries, formats[0], formats[1], None if pattern else formats[2])
    variables = {"A": _whole(A, header["symmetry"].upper())}
    if header["rhs"] and int(header["count"]):
        variables |= _vectors(cards, header, formats)
    if pattern:
        source.note("only a pattern is stored, so each entry is 1")
    if cards.lacks_points:
        source.note("numbers with no decimal point are read as written, though Fortran would scale them")
    if line := cards.next_line():
        source.note_unused([f"the text from line {line} on"])
    return variables


def _columns(
    cards: Cards, shape: tuple[int, int], entries: int, pointer: Field, index: Field, value: Field | None
) -> Any:
    starts = cards.read(shape[1] + 1, pointer, "column pointers").astype(np.int64) - 1
    if starts[0] != 0 or starts[-1] != entries or np.any(np.diff(starts) < 0):
        raise InputError(f"its column pointers do not rise from 1 to {entries + 1}; save or download it again")
    rows = cards.read(entries, index, "row indices").astype(np.int64) - 1
    if np.any((rows < 0) | (rows >= shape[0])):
        raise InputError(f"has a row index outside 1 to {shape[0]}; save or download it again")
    values = cards.read(entries, value, "values") if value else np.ones(entries)
    return sp.csc_array((values, rows, starts), shape=shape)


def _whole(A: Any, symmetry: str) -> Any:
    """The matrix of which a symmetric or skew-symmetric file holds one triangle."""
    if symmetry in "UR":
        return A
    if A.shape[0] != A.shape[1]:
        raise InputError(f"a symmetric matrix cannot be {A.shape[0]} x {A.shape[1]}; correct its type")
    off_diagonal = sp.tril(A, -1) + sp.triu(A, 1)
    if off_diagonal.multiply(off_diagonal.T).count_nonzero():
        raise InputError("is declared symmetric but gives an entry twice; keep one triangle only")
    if symmetry == "Z" and A.diagonal().any():
        raise InputError("is declared skew-symmetric but has a non-zero diagonal; correct its type")
    return A - off_diagonal.T if symmetry == "Z" else A + off_diagonal.T


def _vectors(cards: Cards, header: re.Match[str], formats: list[Field]) -> Variables:
    m, n, count, kind = int(header["m"]), int(header["n"]), int(header["count"]), header["rhs"].upper()
    if kind.startswith("M"):
        B = _columns(cards, (m, count), int(header["rhs_entries"] or 0), formats[0], formats[1], formats[-1])
        groups = {"b": [B[:, [k]] for k in range(count)]}
    else:
        groups = {"b": list(cards.read(m * count, formats[-1], "right-hand sides").reshape(count, m))}
    for letter, name in (("G", "guess"), ("X", "solution")):
        if letter in kind:
            groups[name] = list(cards.read(n * count, formats[-1], f"{name} entries").reshape(count, n))
    return {
        f"{name}{k if k > 1 else ''}": vector
        for name, vectors in groups.items()
        for k, vector in enumerate(vectors, start=1)
    }
