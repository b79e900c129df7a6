"""Tell a table's titles, column names and row labels from its numbers, and ask when in doubt."""

import re

from ...support.errors import InputError
from .rows import NO_DATA, Row

MISSING = re.compile(r"[-+]?(?:nan|inf|infinity)|na|n/a|null|none|missing|true|false|#.+", re.IGNORECASE)
MISTYPED = re.compile(r"\W*(?:[OolI]?[.,]?\d|[OolI][.,]|\w[-+]?\d*[.,]\d)")
PROSE = re.compile(r"\s[^\W\d]{3}")
COUNTERS = ("#", "id", "index", "row", "no", "nr")


def without_headings(rows: list[Row], header: int | None) -> list[Row]:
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
