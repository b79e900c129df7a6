"""Split the text of a table into rows of cells, finding the delimiter on the way."""

import csv
import re
from typing import NamedTuple

from ...support.errors import InputError

# A spreadsheet's #N/A or #DIV/0! is a missing number, and a lone # is the name of a column.
COMMENT = re.compile(r"\s*(?:%|//|```|#(?!N/?[AV]\b|[A-Z/0]+[!?]|#*[,;]))")
BLANK = re.compile(r'[\s,;|]*|(?:""[,;\t])+""')
WORD = re.compile(r"(?<!\w)[^\W\d]")
NO_DATA = "holds no rows of numbers; check that it is the right file"


class Row(NamedTuple):
    """The cells of one line, and where in the file the first of them stands."""

    line: int
    text: str
    cells: list[str]
    first_column: int = 1


def split_rows(text: str, decimal: str | None, header: int, vector: bool) -> tuple[list[Row], str]:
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
