"""Read a table of numbers from CSV, TSV or whitespace-separated text."""

import csv
import re
from typing import NamedTuple

import numpy as np

from ...support.errors import InputError
from ..source import COMPLEX, Source
from ..text.decoding import line_of
from ..text.numerals import FORTRAN_TO_C, is_number, with_decimal_points

# A spreadsheet's #N/A or #DIV/0! is a missing number, and a lone # is the name of a column.
COMMENT = re.compile(r"\s*(?:%|//|```|#(?!N/?[AV]\b|[A-Z/0]+[!?]|#*[,;]))")
BLANK = re.compile(r'[\s,;|]*|(?:""[,;\t])+""')
WORD = re.compile(r"(?<!\w)[^\W\d]")
NO_DATA = "holds no rows of numbers; check that it is the right file"
MISSING = re.compile(r"[-+]?(?:nan|inf|infinity)|na|n/a|null|none|missing|true|false|#.+", re.IGNORECASE)
MISTYPED = re.compile(r"\W*(?:[OolI]?[.,]?\d|[OolI][.,]|\w[-+]?\d*[.,]\d)")
PROSE = re.compile(r"\s[^\W\d]{3}")
COUNTERS = ("#", "id", "index", "row", "no", "nr")


class Row(NamedTuple):
    """The cells of one line, and where in the file the first of them stands."""

    line: int
    text: str
    cells: list[str]
    first_column: int = 1


def read_table(source: Source, header: int | None) -> np.ndarray:
    """The numbers of a table, without its titles, column names and row labels."""
    decimal = source.options.decimal
    all_rows, delimiter = _split_rows(source.text, decimal, header or 0, source.options.wanted == "vector")
    rows = _without_headings(all_rows, header)
    _note_headings(all_rows, rows, source)
    first, width = rows[0], len(rows[0].cells)
    for row in rows:
        if len(row.cells) != width:
            raise InputError(
                f"line {row.line} has {len(row.cells)} entries but line {first.line} has {width}; "
                f"complete the rows{_or_skip(first) if row is rows[1] else ''}"
            )

    if delimiter in ", " and decimal is None:
        _check_for_split_numbers(rows, all_rows[: -len(rows)][-1:], delimiter, source)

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
        source.note("column 1 labels the rows and is not data")
        labels = [row.cells[0] for row in all_rows[start:]]
        source.row_labels.append([int(label) if label.isdecimal() else label for label in labels])


def _check_for_split_numbers(rows: list[Row], heading: list[Row], delimiter: str, source: Source) -> None:
    """The delimiter may also stand inside numbers, as in 1,234.5 or 1 234, and still leave rows of equal length.

    The signs of that are a group with a leading zero, and fewer names than columns.
    """
    if {len(cell) for row in rows[:50] for cell in row.cells} == {3}:  # as if written with %03d
        return
    if any(delimiter in cell for row in rows if '"' in row.text for cell in row.cells):  # Its writer quotes such cells.
        return
    thousands = re.compile(rf"(?<![\w.])(?=([1-9]\d{{0,2}}{delimiter}\d{{3}})(?!\d))")

    def suspects(row: Row) -> list[str]:
        return [number for number in thousands.findall(delimiter.join(row.cells)) if number in row.text]

    in_every_row = all(map(suspects, rows))
    few_names = delimiter == "," and any(1 < len(names.cells) < len(rows[0].cells) for names in heading)
    padded = [row for row in rows if re.search(rf"{delimiter}0\d", row.text)]
    for row in rows if few_names and in_every_row else padded:
        for number in suspects(row):
            if number[-3] == "0" or (few_names and in_every_row):
                raise InputError(
                    f"line {row.line}: '{number}' may be one number that the delimiter has split; "
                    "remove the thousands separators, or say problem.decimal=point if it is two"
                )
    if delimiter == "," and (few_names or padded) and not any("." in row.text for row in rows):
        source.note("every comma is read as a delimiter; if some are decimal commas, split the columns by semicolons")
    elif in_every_row and len(rows) > 1:
        source.note(f"'{suspects(rows[0])[0]}' on line {rows[0].line} is read as two numbers, not as one")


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


def _split_rows(text: str, decimal: str | None, header: int, vector: bool) -> tuple[list[Row], str]:
    """The rows that are neither blank nor comments, and their delimiter, " " for any white space."""
    lines = {
        number: line.partition(" # ")[0]
        for number, line in enumerate(text.split("\n"), start=1)
        if not BLANK.fullmatch(line) and not COMMENT.match(line)
    }
    body = {number: line for number, line in lines.items() if number > header}
    if not body:
        raise InputError(f"holds no numbers after line {header}; lower problem.header" if header else NO_DATA)
    sample = list(body.values())[-50:]
    delimiter = _delimiter([line for line in sample if not WORD.search(line)] or sample[-1:])
    if delimiter == "," and _commas_are_decimal(body, decimal, vector):
        delimiter = " "
    return [Row(number, line, _cells(number, line, delimiter)) for number, line in lines.items()], delimiter


def _delimiter(sample: list[str]) -> str:
    def common(pattern: str) -> bool:
        return 2 * sum(re.search(pattern, line) is not None for line in sample) >= len(sample)

    if common(";"):
        return ";"
    if common(r"\|"):
        return "|"
    if common(r",\s"):
        return ","
    if common(r"\S *\t"):
        also_spaces = common(r"\d +[-+.\d]") and not common(r"\d \d{3}(?!\d)")
        return " " if also_spaces else "\t"
    return "," if common(",") and not common(r'[\d"] +[-+\d"]') else " "


def _commas_are_decimal(body: dict[int, str], decimal: str | None, vector: bool) -> bool:
    """Whether lines such as 1,5 are one column of decimals. They could be two columns of integers."""
    pairs: dict[int, str] = {}
    for number, line in body.items():
        if re.fullmatch(r"\s*[-+]?\d+,\d+(?:[eEdD][-+]?\d+)?\s*", line):
            pairs[number] = line.strip()
        elif "," in line and (pairs or re.fullmatch(r"[^,]*,[^,\s]+|.*,.*,.*", line)):
            return False
    if not pairs or decimal is not None:
        return decimal == "comma"
    padded = any(re.search(r",0\d", pair) for pair in pairs.values())
    grouped = all(re.search(r",\d{3}$", pair) for pair in pairs.values())
    if padded or grouped or (vector and len(body) > 1):
        number, pair = next(iter(pairs.items()))
        raise InputError(
            f"line {number}: '{pair}' may be one number or two; say problem.decimal=comma "
            "for a decimal comma, or problem.decimal=point for two columns"
        )
    return False


def _cells(number: int, line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split() if delimiter == " " else [cell.strip() for cell in line.split(delimiter)]
    if line.count('"') % 2 and not WORD.search(line):
        raise InputError(f"line {number} has a quote that is never closed; is the file truncated?")
    line = " ".join(line.split()) if delimiter == " " else line
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(f"line {number}: {error}; check its quotes") from None


def _without_headings(rows: list[Row], header: int | None) -> list[Row]:
    """The rows of numbers: those after line `header` and any headings, less their labels."""
    width = len(rows[-1].cells)
    start = sum(row.line <= (header or 0) for row in rows)
    while start < len(rows) and _is_heading(rows[start], width):
        start += 1
    if header is None and _is_pandas_header(rows[start:]):
        start += 1
    if start == len(rows):
        raise InputError(NO_DATA)
    names, body = rows[start - 1] if start else None, rows[start:]
    if names and _has_labels(names, body, ask=header is None):
        body = [Row(row.line, row.text, row.cells[1:], 2) for row in body]
    return _without_margins(body, names)


def _is_word(cell: str) -> bool:
    """Whether a cell is text, as opposed to a number, a mistyped number or a missing one."""
    if MISSING.fullmatch(cell) or not any(character.isalpha() for character in cell):
        return False
    return not MISTYPED.match(cell) or PROSE.search(cell) is not None


def _is_heading(row: Row, width: int) -> bool:
    """Names hold no number. A title may hold a few, if it does not have the shape of a row of data."""
    if width == 1 and re.fullmatch(r"\S+ +[-+]?\d*[.,]\d+|[-+.,\d]+ +\S+", row.text.strip()):
        return False  # a number with a remark or a unit
    words = sum(map(_is_word, row.cells))
    numbers = sum(not _is_word(cell) and re.search(r"\w", cell) is not None for cell in row.cells)
    if numbers == 0:
        return words > 0
    return words >= numbers and len(row.cells) != width and _is_word(row.cells[0])


def _is_pandas_header(rows: list[Row]) -> bool:
    """Whether the first row is the 0, 1, 2, ... that pandas writes above unnamed columns."""
    if len(rows) < 2:
        return False
    line, cells = rows[0].line, rows[0].cells
    labels = [row.cells[0] for row in rows[1:]]
    if cells[0] == "" and _counts(cells[1:], 0):
        return len(set(labels)) == len(labels) and all(cell.isdigit() or _is_word(cell) for cell in labels)
    if _counts(cells, 0) and (len(cells) > 1 or all("." in cell or "," in cell for cell in labels)):
        raise InputError(
            f"line {line} counts from 0, as a header written by pandas does; say problem.header={line} "
            f"to skip it, or problem.header={line - 1} if it is data"
        )
    return False


def _has_labels(names: Row, body: list[Row], ask: bool) -> bool:
    """Whether the first column labels the rows, as it does when pandas or R writes a table."""
    width = len(body[0].cells)
    if width < 2:
        return False
    if len(names.cells) == width and names.cells[0] in ("", "Unnamed: 0") and all(names.cells[1:]):
        return True
    unnamed = len(names.cells) == width - 1
    if unnamed and all(re.match(r'"[^",]*"[^"]+$', row.text) for row in body):
        return True
    labels = [row.cells[0] for row in body]
    counts = len(labels) > 1 and (_counts(labels, 0) or _counts(labels, 1))
    if counts and unnamed and _counts(names.cells, 0):
        return True
    if ask and counts and (unnamed or names.cells[0].lower() in COUNTERS):
        raise InputError(
            f"column 1 below line {names.line} seems to number the rows; delete it, "
            f"or say problem.header={names.line} if it is data"
        )
    return False


def _without_margins(body: list[Row], names: Row | None) -> list[Row]:
    """Drop the empty, unnamed columns that a spreadsheet leaves on the left and on the right."""
    named = names is not None and len(names.cells) == len(body[0].cells) and all(names.cells)
    if named:
        return body
    while all(len(row.cells) > 1 and not row.cells[-1] for row in body):
        body = [row._replace(cells=row.cells[:-1]) for row in body]
    while all(len(row.cells) > 1 and not row.cells[0] for row in body):
        body = [Row(row.line, row.text, row.cells[1:], row.first_column + 1) for row in body]
    return body


def _counts(cells: list[str], start: int) -> bool:
    return bool(cells) and all(cell == str(k) for k, cell in enumerate(cells, start))
