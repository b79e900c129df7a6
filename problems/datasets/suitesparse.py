"""Matrices of the SuiteSparse Matrix Collection, by their exact NAME or GROUP/NAME.

suitesparse.csv lists those that papers on Kaczmarz methods use most, and every name that two groups share.
The collection's own index has the rest.
"""

import csv
import glob
import re
import shutil
import tempfile
import threading
from concurrent.futures import Future
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..linalg.arrays import as_matrix, entries
from ..readers import Contents, read
from ..support.errors import InputError, unknown
from ..system import Stored
from .rebuilt import REBUILT
from .store import DataStore, MissingData, WrongFile, cause, offline

USED_BY_THE_PAPERS = (
    *("ash219", "ash958", "illc1033", "illc1850", "well1033", "bibd_81_3", "Franz1"),
    *("ch6-6-b5", "ch7-8-b1", "ch8-8-b1", "abtaha2", "Cities", "divorce", "WorldCities"),
)
SUFFIXES = (".mat", ".mtx", ".mtx.gz", ".tar.gz")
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


def load(store: DataStore, member: str, *, transpose: bool = False) -> Stored:
    if member.count("/") > 1 or {"", ".", ".."} & set(member.split("/")):
        raise InputError(f"name a matrix as suitesparse/NAME or suitesparse/GROUP/NAME, not suitesparse/{member}")
    listed = local_index(store)
    entry = _chosen(member, listed)
    if path := _in_folders(store, member, listed):
        stored = _read(path, entry)
    else:
        entry = entry or _look_up(store, member, listed)
        stored = _obtain(store, entry.full_name if entry else member, entry)
    return Stored(as_matrix(as_matrix(stored.content).T), stored.notes) if transpose else stored


def _in_folders(store: DataStore, member: str, listed: list[Entry]) -> Path | None:
    """A file outside its group's folder serves only if no other group has that name."""
    group, _, name = member.rpartition("/")
    files = store.find_all(*(f"suitesparse/**/{glob.escape(name)}{suffix}" for suffix in SUFFIXES))
    by_folder = {_folder(path, name): path for path in reversed(files)}
    listed_groups = [entry.group for entry in listed if entry.name == name]
    if not listed_groups and not group and len(folders := by_folder.keys() - {""}) > 1:
        raise _ambiguous(name, [f"{folder}/{name}" for folder in folders])
    if not group or listed_groups == [group]:
        return files[0] if files else None
    return by_folder.get(group) or (None if listed_groups else by_folder.get(""))


def _folder(path: Path, name: str) -> str:
    """The group that a file is filed under, if any. The collection's archives unpack as NAME/NAME.mtx."""
    folder = path.parent
    if folder.name == name and path.suffix != ".mat":
        folder = folder.parent
    return "" if folder.name == "suitesparse" else folder.name


def _look_up(store: DataStore, member: str, listed: list[Entry]) -> Entry | None:
    """None if the index is out of reach, but GROUP/NAME can be fetched without it, as from a mirror."""
    try:
        listed = online_index()
    except MissingData as reason:
        if "/" in member and not offline():
            return None
        if store.find("suitesparse/ssstats.csv"):
            raise _unknown(member, listed) from None
        place = store.place(f"suitesparse/{member}.mat")
        raise InputError(
            f"{_unknown(member, listed)} (the collection's index is out of reach: {reason}; if the name is right, "
            f"save the file as {place}, or the index as {store.place('suitesparse/ssstats.csv')})"
        ) from None
    if entry := _chosen(member, listed):
        return entry
    raise _unknown(member, listed)


def _unknown(member: str, listed: list[Entry]) -> InputError:
    name = member.rpartition("/")[2]
    if elsewhere := [entry.full_name for entry in listed if entry.name == name]:
        return InputError(f"unknown SuiteSparse matrix '{member}'; did you mean {' or '.join(map(repr, elsewhere))}?")
    return unknown("SuiteSparse matrix", member, [e.name if member == name else e.full_name for e in listed])


def _obtain(store: DataStore, full_name: str, entry: Entry | None) -> Stored:
    file = f"{full_name}.mat"
    url = f"{store.urls['suitesparse']}/{file}"
    try:
        path = store.download(f"suitesparse/{file}", url, verify=lambda partial: _verify(partial, full_name, entry))
    except MissingData:
        if entry is None or entry.name not in REBUILT:
            raise
        note = "rebuilt from its definition; row order and signs may differ from the collection's"
        return Stored(as_matrix(REBUILT[entry.name]()), (note,))
    return _read(path, entry)


def _verify(partial: Path, full_name: str, entry: Entry | None) -> None:
    """The site saves its files again from time to time, so they have no fixed checksum."""
    with partial.open("rb") as file:
        if file.read(6) != b"MATLAB":
            raise WrongFile("it is no MATLAB file")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copy(partial, Path(folder, "download.mat")))
        try:
            _read(copy, entry)
        except InputError as error:
            raise type(error)(str(error).replace(str(copy), f"suitesparse/{full_name}")) from None


def _read(path: Path, entry: Entry | None) -> Stored:
    remarks: list[str] = []
    contents = read(path, wanted="matrix", notes=remarks)
    if not isinstance(contents, Contents):
        raise InputError(f"{path} holds a linear program, not a matrix")
    A = as_matrix(contents.A)
    found = (*A.shape, int(np.count_nonzero(entries(A))))
    if entry and found != (listed := (entry.m, entry.n, entry.nonzeros)):
        raise WrongFile(f"{path} has (rows, columns, non-zeros) = {found}, but the collection lists {listed}")
    has_b = any(re.search(r"Problem\.b\b|_b\.mtx", remark) for remark in remarks)  # the rest are titles and such
    return Stored(A, ("the collection's own b is not used; problem=file reads it",) if has_b else ())


def _read_index(path: Path) -> list[Entry]:
    try:
        with path.open(encoding="utf-8") as file:
            return [Entry(row[0], row[1], *map(int, row[2:5])) for row in csv.reader(file) if len(row) > 4]
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is not the collection's index: {error}") from None


KNOWN = _read_index(Path(__file__).with_name("suitesparse.csv"))


def local_index(store: DataStore) -> list[Entry]:
    """The known matrices, and those in a data folder's copy of the index."""
    path = store.find("suitesparse/ssstats.csv")
    return list({entry.full_name: entry for entry in [*KNOWN, *(_read_index(path) if path else [])]}.values())


def online_index() -> list[Entry]:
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


def _chosen(member: str, entries: list[Entry]) -> Entry | None:
    """The entry that NAME or GROUP/NAME stands for."""
    matches = [entry for entry in entries if member in (entry.name, entry.full_name)]
    if len(matches) > 1:
        raise _ambiguous(member, [f"{entry.full_name} ({entry.m} x {entry.n})" for entry in matches])
    return matches[0] if matches else None


def _ambiguous(name: str, choices: list[str]) -> InputError:
    listed = " or ".join(f"suitesparse/{choice}" for choice in sorted(choices))
    return InputError(f"{len(choices)} groups have a matrix '{name}'; choose {listed}")
