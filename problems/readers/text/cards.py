"""Read numbers from lines of fixed-width fields, as Fortran writes them."""

import re
from typing import NamedTuple

import numpy as np

from ...support.errors import InputError

FORMAT = re.compile(r"\((?:[-+]?\d+P,?)?(\d*)\(?(?:\d+P,?)?(I|E[SN]?|D|F|G)(\d+)(?:\.(\d+))?[^()]*\)")
BARE_EXPONENT = re.compile(r"(?<=[\d.])(?=[-+])")  # Fortran writes 1.0E-100 as 1.0-100.


class Field(NamedTuple):
    """A format such as (1P,5D16.9)."""

    per_line: int
    width: int
    decimals: int
    integer: bool


def fields(line: str, at_least: int) -> list[Field]:
    found = [
        Field(int(repeat or 1), int(width), int(decimals or 0), letter == "I")
        for repeat, letter, width, decimals in FORMAT.findall(re.sub(r"\s", "", line.upper()))
    ]
    if len(found) < at_least or not all(field.width for field in found):
        raise InputError(f"'{' '.join(line.split())}' must be {at_least} Fortran formats such as (16I5) or (5E16.8)")
    return found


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


def _without_leftovers(line: str, field: Field, needed: int) -> str:
    """Old files have stray digits in columns 73 to 80, where a punched card kept its serial number."""
    end = min(needed, field.per_line) * field.width
    is_aligned = line[end - 1 : end].strip() and not line[end:72].strip()
    return line[:end] if len(line) == 80 and is_aligned else line


def _numbers(line: str, field: Field) -> list[float]:
    """Split at spaces where that works, since many writers miss their own widths. Full fields touch."""
    convert, words = int if field.integer else float, line.split()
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
