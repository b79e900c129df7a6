"""Read a table of numbers from CSV, TSV or whitespace-separated text."""

import re

import numpy as np

from ...support.errors import InputError
from ..contents import COMPLEX
from ..source import Source
from ..text.decoding import line_of
from ..text.headings import without_headings
from ..text.numerals import FORTRAN_TO_C, is_number, with_decimal_points
from ..text.rows import Row, split_rows


def read_table(source: Source, header: int | None) -> np.ndarray:
    """The numbers of a table, without its titles, column names and row labels."""
    decimal = source.options.decimal
    all_rows, delimiter = split_rows(source.text, decimal, header or 0, source.options.wanted == "vector")
    rows = without_headings(all_rows, header)
    _note_headings(all_rows, rows, source)
    first, width = rows[0], len(rows[0].cells)
    for row in rows:
        if len(row.cells) != width:
            raise InputError(
                f"line {row.line} has {len(row.cells)} entries but line {first.line} has {width}; "
                f"complete the rows{_or_skip(first) if row is rows[1] else ''}"
            )

    def place(match: re.Match[str]) -> str:
        i, j = divmod(line_of(match) - 1, width)
        return f"line {rows[i].line}, column {rows[i].first_column + j}"

    cells = "\n".join("\n".join(row.cells) for row in rows)
    if delimiter != "," or "," in cells:
        cells = with_decimal_points(cells, decimal, place, semicolons=delimiter == ";")
    numerals = cells.translate(FORTRAN_TO_C).split("\n")
    try:
        values = np.array(numerals, dtype=np.float64)
    except ValueError:
        raise _first_fault(rows, numerals) from None
    if "_" in cells or np.isnan(values).any():  # Python takes 1_0 and nan for numbers.
        raise _first_fault(rows, numerals)
    return values.reshape(len(rows), width)


def _note_headings(all_rows: list[Row], body: list[Row], source: Source) -> None:
    start = len(all_rows) - len(body)
    if start:
        source.note(f"the numbers start on line {body[0].line}, below a heading")
    if body[0].first_column > 1 and any(row.cells[0] for row in all_rows[start:]):
        source.note("column 1 labels the rows and is not used")


def _first_fault(rows: list[Row], numerals: list[str]) -> InputError:
    k = next(k for k, numeral in enumerate(numerals) if not is_number(numeral))
    i, j = divmod(k, len(rows[0].cells))
    row, cell = rows[i], rows[i].cells[j]
    if not cell:
        fault = "the cell is empty; write 0 if it is zero"
    elif re.fullmatch(r"\(?[-+.,\deE ]*\d(?:[ij]|im)\)?", cell):
        fault = f"'{cell}' {COMPLEX}"
    else:
        fault = f"'{cell[:40]}' is not a number; correct it"
    skip = _or_skip(row) if i == 0 else ""
    return InputError(f"line {row.line}, column {row.first_column + j}: {fault}{skip}")


def _or_skip(row: Row) -> str:
    return f", or skip a header with problem.header={row.line}"
