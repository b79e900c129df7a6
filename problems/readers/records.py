"""Read a CSV file whose columns have names and hold text, such as a list of a paper's published numbers."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..support.errors import InputError
from .text.decoding import blaming, line_of, read_text
from .text.numerals import FORTRAN_TO_C, is_number, with_decimal_points, without_typography

DELIMITERS = ",;\t|"
NO_DOUBT = "write the numbers with decimal points and no thousands separators, in columns split by commas"


class Record(NamedTuple):
    """One row: the line on which it starts, and its cells under their columns' names in lower case."""

    line: int
    cells: dict[str, str]


def read_records(path: str | Path, required: Sequence[str]) -> list[Record]:
    """The rows below the first line that names every `required` column. Other named columns are kept."""
    with blaming(path) as file:
        lines = read_text(file).split("\n")
        required = [name.lower() for name in required]
        header, delimiter = _find_header(lines, required)
        names = _names(lines[header - 1], delimiter)
        if twice := [name for name in names if name and names.count(name) > 1]:
            raise InputError(f"line {header} has two columns called '{twice[0]}'; rename one")
        rows = _rows(lines, header, delimiter)
        records = [_record(line, cells, names, required) for line, cells in rows if _is_data(cells, names)]
        if not records:
            raise InputError(f"has no rows below its header on line {header}")
        return records


def plain_numbers(path: str | Path, cells: Sequence[tuple[int, str]], decimal: str | None = None) -> list[str]:
    """Each (line, text) of one column as text that float() and Decimal() read, with its digits as printed."""
    if not cells:
        return []
    with blaming(path) as file:
        semicolons = file.is_file() and _has_semicolons(read_text(file), [line for line, _ in cells])
        column = "\n".join(without_typography(text) for _, text in cells)
        column = with_decimal_points(
            column, decimal, lambda match: f"line {cells[line_of(match) - 1][0]}", semicolons, NO_DOUBT
        )
        numerals = column.translate(FORTRAN_TO_C).split("\n")
        for (line, text), numeral in zip(cells, numerals, strict=True):
            if not is_number(numeral):
                raise InputError(f"line {line}: '{text[:40]}' is not a number; correct it")
        return numerals


def _find_header(lines: list[str], required: list[str]) -> tuple[int, str]:
    """The number of the header's line, and the delimiter that splits it."""
    nearest, missing = 0, required
    for number, line in enumerate(lines, start=1):
        for delimiter in DELIMITERS:
            absent = [name for name in required if name not in _names(line, delimiter)]
            if not absent:
                return number, delimiter
            if len(absent) < len(missing):
                nearest, missing = number, absent
    fault = f"the header on line {nearest} lacks {', '.join(missing)}" if nearest else "has no header"
    raise InputError(f"{fault}; name the columns {','.join(required)}")


def _names(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.lstrip("#% ").strip().lower() for cell in cells]


def _rows(lines: list[str], header: int, delimiter: str) -> list[tuple[int, list[str]]]:
    """The line and the cells of each row below the header. A quoted cell may span lines."""
    rows, start, pending = [], 0, ""
    for number, line in enumerate(lines[header:], start=header + 1):
        if not pending and re.match(r"\s*(?:#+|%+|//)(?:\s|$)", line):
            continue
        start, pending = start if pending else number, f"{pending}{line}\n"
        cells = next(csv.reader([pending], delimiter=delimiter, skipinitialspace=True))
        if len(pending) > 10_000:
            break
        if not (cells and cells[-1].endswith("\n")):
            rows.append((start, [" ".join(cell.split()) for cell in cells]))
            pending = ""
    if pending:
        raise InputError(f"line {start} has a quote that is never closed; is the file truncated?")
    return rows


def _is_data(cells: list[str], names: list[str]) -> bool:
    """Whether a row is more than a blank, a Markdown rule, a comment or the header once more."""
    filled = [cell for cell in cells if cell]
    if all(re.fullmatch(r":?-+:?", cell) for cell in filled):
        return False
    if len(filled) == 1 and filled[0].startswith(("#", "%", "//")):
        return False
    return [cell.lower() for cell in filled] != [name for name in names if name]


def _record(line: int, cells: list[str], names: list[str], required: list[str]) -> Record:
    width = max(k for k, name in enumerate(names, start=1) if name)
    if any(cells[width:]):
        raise InputError(f"line {line} has more cells than the header; put quotes around a cell that holds a comma")
    if absent := [name for name in names[len(cells) :] if name in required]:
        raise InputError(f"line {line} ends before its {absent[0]}; complete the row")
    padded = cells + [""] * width
    return Record(line, {name: cell for name, cell in zip(names, padded, strict=False) if name})


def _has_semicolons(text: str, numbers: list[int]) -> bool:
    with_semicolon = {number for number, line in enumerate(text.split("\n"), start=1) if ";" in line}
    return with_semicolon.issuperset(numbers)
