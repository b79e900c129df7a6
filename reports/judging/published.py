"""A paper's published numbers: read from its CSV file, and matched with the cells of a run."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ...conf.settings import Experiment
from ...problems.linalg import properties
from ...problems.readers.records import Record, plain_numbers, read_records
from ...problems.readers.text.decoding import blaming, read_text
from ...problems.readers.text.numerals import is_number, without_typography
from ...problems.support.errors import InputError, unknown
from ..maths import plain_text
from ..schema import frame

COLUMNS = ("problem", "label", "quantity", "value")
QUANTITIES = {
    **dict.fromkeys(("iterations", "it", "iter", "its"), "iterations"),
    **dict.fromkeys(("cpu", "time", "seconds", "cputime", "cpu(s)", "time(s)"), "cpu"),
    **{name: name for name in properties.NAMES},
}
FLAGS = ("", "cap", "misprint", "scan")
NO_VALUE = re.compile(r"[-–—/*]*|n/?a", re.IGNORECASE)
WHOLE = re.compile(r"[-+]?(?:\d+|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)")  # what can stand before a decimal comma
THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}\b")

Row = dict[str, Any]


def read(experiment: Experiment, metrics: Iterable[str] = ()) -> list[Row]:
    """The numbers that a run is compared with. At scale=quick there are none."""
    if experiment.published is None or experiment.scale == "quick":
        return []
    path, records = experiment.published, read_records(experiment.published, COLUMNS)
    _refuse_split_numbers(path, records)
    if experiment.about:  # one file for all the paper's tables
        records = [r for r in records if _folded(r.cells.get("table") or experiment.name) == _folded(experiment.name)]
    records = [record for record in records if not NO_VALUE.fullmatch(record.cells["value"])]
    numerals = plain_numbers(path, [(record.line, record.cells["value"].lstrip(">≥ ")) for record in records])
    rows: dict[tuple[str, ...], Row] = {}
    known = QUANTITIES | {"truth": "truth_error"} | {_folded(name): name for name in ("error", "success", *metrics)}
    for record, numeral in zip(records, numerals, strict=True):
        try:
            row = _row(record, numeral, known)
            if rows.setdefault((_folded(row["problem"]), row["label"], row["quantity"]), row) is not row:
                raise InputError(f"{row['quantity']} of {row['label']} on {row['problem']} is given twice")
        except InputError as error:
            raise InputError(f"{path}: line {record.line}: {error}") from None
    return list(rows.values())


def _refuse_split_numbers(path: str | Path, records: list[Record]) -> None:
    """Where commas part the columns, 2,742 or 0,53 would be read as 2 or 0, and the rest as the next column.

    That column is taken to hold numbers of its own only if every row has one, and in some row it cannot be such a rest.
    """
    if list(records[0].cells)[-1] in ("problem", "quantity", "value"):
        return  # the last cell is never empty, so a split row had too many, and was refused
    with blaming(path) as file:
        lines = read_text(file).split("\n")
        rows = [(r.line, r.cells["value"].lstrip(">≥$ "), _after_value(r, lines[r.line - 1])) for r in records]
        split = [(line, f"{value},{rest}") for line, value, rest in rows if _are_one_number(value, rest)]
        if split and not (len(split) < len(rows) and all(is_number(rest) for _, _, rest in rows)):
            line, number = split[0]
            raise InputError(
                f"line {line}: '{number[:40]}' may be one number that its comma has split; write it with a decimal "
                "point and no thousands separator, or if these are two cells, put quotes around the value"
            )


def _after_value(record: Record, line: str) -> str:
    """The text up to the next comma, if the value has no quotes and a comma follows it."""
    found = re.search(rf"(?:^|,) ?{re.escape(record.cells['value'])} ?, ?([^,]*)", " ".join(line.split()))
    return found[1].strip() if found else ""


def _are_one_number(value: str, rest: str) -> bool:
    if not (WHOLE.fullmatch(value) and rest[:1].isdigit()):
        return False
    return value == "0" or is_number(without_typography(rest)) or bool(THOUSANDS.match(f"{value},{rest}"))


def _row(record: Record, numeral: str, known: dict[str, str]) -> Row:
    cells, value = record.cells, float(numeral)
    quantity = known.get(_folded(cells["quantity"]))
    flag = "cap" if cells["value"].startswith((">", "≥")) else cells.get("flag", "").lower()
    if quantity is None:
        raise unknown("quantity", cells["quantity"], set(known.values()))
    if flag not in FLAGS:
        raise unknown("flag", flag, FLAGS[1:])
    if (value < 0 and quantity in QUANTITIES) or (value == 0 and quantity == "iterations"):
        raise InputError(f"{quantity} must be positive, not {numeral}")
    names = {"problem": cells["problem"], "label": cells["label"], "entry": cells["label"], "quantity": quantity}
    return names | {"value": value, "printed": numeral, "flag": flag, "note": cells.get("note", "")}


def matched(numbers: pd.DataFrame, trials: pd.DataFrame, measured: pd.DataFrame) -> pd.DataFrame:
    """With problems and labels spelled as the run's. An entry A|B, the better of two methods, gets a row for each."""
    problems, labels = [*trials["problem"].unique(), *measured["problem"].unique()], list(trials["label"].unique())
    rows = []
    for row in numbers.to_dict("records"):
        members = [_spelled(member, labels) for member in row["label"].split("|")]
        if not set(members) & set(labels):
            members = [_spelled(row["label"], labels)]
        rows += [row | {"problem": _spelled(row["problem"], problems), "label": label} for label in members]
    return frame("published", rows)


def unmatched(numbers: pd.DataFrame, trials: pd.DataFrame, measured: pd.DataFrame) -> list[str]:
    """The entries that stand for nothing in the run, in words."""
    cells = set(zip(trials["problem"], trials["label"], strict=True))
    described = set(zip(measured["problem"], measured["quantity"], strict=True))
    strays = [
        f"{row['label'] or row['quantity']} on {row['problem']}"
        if row["quantity"] not in properties.NAMES
        else f"{row['quantity']} of {row['problem']}"
        for row in numbers.to_dict("records")
        if not _has_its_place(row, cells, described)
    ]
    return list(dict.fromkeys(strays))


def _has_its_place(row: dict[Any, Any], cells: set[Any], described: set[Any]) -> bool:
    if row["quantity"] not in properties.NAMES:
        return (row["problem"], row["label"]) in cells
    return (row["problem"], row["quantity"]) in described


def of(numbers: pd.DataFrame, *quantities: str) -> list[Row]:
    return numbers.loc[numbers["quantity"].isin(quantities)].to_dict("records")  # pyright: ignore[reportReturnType]


def _spelled(name: str, names: list[str]) -> str:
    """The one name among `names` that differs from `name` only in how it was typed."""
    alike = {other for other in names if _folded(other) == _folded(name)}
    return alike.pop() if name not in names and len(alike) == 1 else name


def _folded(name: str) -> str:
    return "".join(plain_text(name).casefold().split()).replace("×", "x").replace("–", "-").replace("−", "-")
