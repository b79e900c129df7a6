"""Which matrices the SuiteSparse Matrix Collection holds.

suitesparse.csv lists those that papers on Kaczmarz methods use most, and every name that two groups share.
The collection's own index has the rest.
"""

import csv
import threading
from concurrent.futures import Future
from pathlib import Path
from typing import NamedTuple

from ..support.errors import InputError
from .shelf import MissingData, Shelf, offline
from .transfer import cause

PATIENCE = 15  # seconds


class Entry(NamedTuple):
    group: str
    name: str
    m: int
    n: int
    nonzeros: int

    @property
    def full_name(self) -> str:
        return f"{self.group}/{self.name}"


def _read(path: Path) -> list[Entry]:
    try:
        with path.open(encoding="utf-8") as file:
            return [Entry(row[0], row[1], *map(int, row[2:5])) for row in csv.reader(file) if len(row) > 4]
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is not the collection's index: {error}") from None


KNOWN = _read(Path(__file__).with_name("suitesparse.csv"))


def local(shelf: Shelf) -> list[Entry]:
    """The known matrices, and those in a data folder's copy of the index."""
    path = shelf.find("suitesparse/ssstats.csv")
    return list({entry.full_name: entry for entry in [*KNOWN, *(_read(path) if path else [])]}.values())


def online() -> list[Entry]:
    """The whole index. ssgetpy fetches it on import with no time limit, hence the thread."""
    if offline():
        raise MissingData("KACZBENCH_OFFLINE forbids downloads")
    answer: Future[list[Entry]] = Future()

    def search() -> None:
        try:
            from ssgetpy.db import MatrixDB

            # A connection of our own: that of ssgetpy.search serves only the thread that first imported it.
            answer.set_result([Entry(m.group, m.name, m.rows, m.cols, m.nnz) for m in MatrixDB().search(limit=-1)])
        except Exception as error:
            answer.set_exception(MissingData(cause(error)))

    threading.Thread(target=search, daemon=True).start()
    try:
        return answer.result(PATIENCE)
    except TimeoutError:
        raise MissingData(f"no answer in {PATIENCE} s") from None


def chosen(member: str, entries: list[Entry]) -> Entry | None:
    """The entry that NAME or GROUP/NAME stands for."""
    matches = [entry for entry in entries if member in (entry.name, entry.full_name)]
    if len(matches) > 1:
        raise ambiguous(member, [f"{entry.full_name} ({entry.m} x {entry.n})" for entry in matches])
    return matches[0] if matches else None


def ambiguous(name: str, choices: list[str]) -> InputError:
    listed = " or ".join(f"suitesparse/{choice}" for choice in sorted(choices))
    return InputError(f"{len(choices)} groups have a matrix '{name}'; choose {listed}")
