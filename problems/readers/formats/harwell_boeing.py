"""Read Harwell-Boeing and Rutherford-Boeing files.

SciPy's `hb_read` takes only real, unsymmetric matrices with no right-hand side, a small part of the collection.
"""

import re
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from ...support.errors import InputError, require_memory
from ..source import COMPLEX, Source, Variables
from ..text.decoding import line_of

HEADER = re.compile(
    r"^[ \t]*(?P<values>[RIPQC])(?P<symmetry>[URSHZ])(?P<storage>[AE])"
    r"[ \t]+(?P<m>\d+)[ \t]+(?P<n>\d+)[ \t]+(?P<entries>\d+)[ \t\d]*\n"
    r"\s*(?P<formats>\(.*)\n"
    r"(?:\s*(?P<rhs>[FM][A-Z ]{0,2})[ \t]*(?P<count>\d+)(?:[ \t]+(?P<rhs_entries>\d+))?.*\n)?",
    re.IGNORECASE | re.MULTILINE,
)
FORMAT = re.compile(r"\((?:([-+]?\d+)P,?)?(\d*)\(?(?:([-+]?\d+)P,?)?(I|E[SN]?|D|F|G)(\d+)(?:\.(\d+))?[^()]*\)")
BARE_EXPONENT = re.compile(r"(?<=[\d.])(?=[-+])")  # Fortran writes 1.0E-100 as 1.0-100.


class Field(NamedTuple):
    """A format such as (1P,5D16.9)."""

    per_line: int
    width: int
    decimals: int
    integer: bool
    scale: int  # kP: a number with no exponent stands for 10^k times its value


class Cards:
    """The lines of a text from an offset on, read one array after another."""

    def __init__(self, text: str, offset: int) -> None:
        lines = text[offset:].upper().replace("D", "E").split("\n")
        numbered = enumerate(lines, start=text.count("\n", 0, offset) + 1)
        self._lines = ((number, line.rstrip()) for number, line in numbered if line.strip())
        self._unended = text.count("\n") + 1  # the number of a last line that has no line end
        self.lacks_points = False

    def read(self, count: int, field: Field, what: str) -> np.ndarray:
        values: list[float] = []
        while len(values) < count:
            number, line = next(self._lines, (0, ""))
            if not line or (number == self._unended and len(line) % field.width):
                raise InputError(f"is truncated within its {what}; save or download it again")
            try:
                values += _numbers(_without_leftovers(line, field, count - len(values)), field)
            except ValueError:
                raise InputError(f"line {number} has '{line.strip()[:60]}' where {what} must stand") from None
            if len(values) > count:
                raise InputError(f"line {number} goes beyond the {count} {what} that the header declares")
            if not field.integer and field.decimals and "." not in line and re.search("[1-9]", line):
                self.lacks_points = True
        return np.array(values)

    def next_line(self) -> int | None:
        return next((number for number, _ in self._lines), None)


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
    formats = _fields(header["formats"], at_least=2 if pattern else 3)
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


def _fields(line: str, at_least: int) -> list[Field]:
    found = [
        Field(int(repeat or 1), int(width), int(decimals or 0), letter == "I", int(inner or outer or 0))
        for outer, repeat, inner, letter, width, decimals in FORMAT.findall(re.sub(r"\s", "", line.upper()))
    ]
    if len(found) < at_least or not all(field.width for field in found):
        raise InputError(f"'{' '.join(line.split())}' must be {at_least} Fortran formats such as (16I5) or (5E16.8)")
    return found


def _without_leftovers(line: str, field: Field, needed: int) -> str:
    """Old files have stray digits in columns 73 to 80, where a punched card kept its serial number."""
    end = min(needed, field.per_line) * field.width
    is_aligned = line[end - 1 : end].strip() and not line[end:72].strip()
    return line[:end] if len(line) == 80 and is_aligned else line


def _numbers(line: str, field: Field) -> list[float]:
    """Split at spaces where that works, since many writers miss their own widths. Full fields touch."""

    def convert(word: str) -> float:
        if field.integer:
            return int(word)
        return float(f"{word}E{-field.scale}" if field.scale and "." in word and "E" not in word else word)

    words = line.split()
    if "_" in line:  # Python takes 1_0 for a number.
        raise ValueError(line)
    if all(len(word) <= field.width or "E" in word for word in words):
        try:
            return [convert(word) for word in words]
        except ValueError:
            pass
    if len(line) % field.width and "E" not in line:  # Shifted fields would pass for other numbers.
        raise ValueError(line)
    cells = [line[start : start + field.width].strip() for start in range(0, len(line), field.width)]
    return [convert(BARE_EXPONENT.sub("E", cell.replace("E ", "E+"))) for cell in cells]
