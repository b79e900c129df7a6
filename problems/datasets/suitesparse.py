"""Matrices of the SuiteSparse Matrix Collection, by their exact NAME or GROUP/NAME."""

import glob
import re
import shutil
import tempfile
from pathlib import Path

import numpy as np

from ..catalogue import Stored
from ..linalg.arrays import as_matrix, entries
from ..readers import Contents, read
from ..support.errors import InputError, unknown
from . import suitesparse_index as index
from .rebuilt import REBUILT
from .shelf import MissingData, Shelf, WrongFile, offline
from .suitesparse_index import Entry

USED_BY_THE_PAPERS = (
    *("ash219", "ash958", "illc1033", "illc1850", "well1033", "bibd_81_3", "Franz1"),
    *("ch6-6-b5", "ch7-8-b1", "ch8-8-b1", "abtaha2", "Cities", "divorce", "WorldCities"),
)
SUFFIXES = (".mat", ".mtx", ".mtx.gz", ".tar.gz")


def load(shelf: Shelf, member: str, *, transpose: bool = False) -> Stored:
    if member.count("/") > 1 or {"", ".", ".."} & set(member.split("/")):
        raise InputError(f"name a matrix as suitesparse/NAME or suitesparse/GROUP/NAME, not suitesparse/{member}")
    listed = index.local(shelf)
    entry = index.chosen(member, listed)
    if path := _on_shelf(shelf, member, listed):
        stored = _read(path, entry)
    else:
        entry = entry or _look_up(shelf, member, listed)
        stored = _obtain(shelf, entry.full_name if entry else member, entry)
    return Stored(as_matrix(as_matrix(stored.content).T), stored.notes) if transpose else stored


def _on_shelf(shelf: Shelf, member: str, listed: list[Entry]) -> Path | None:
    """A file outside its group's folder serves only if no other group has that name."""
    group, _, name = member.rpartition("/")
    files = shelf.find_all(*(f"suitesparse/**/{glob.escape(name)}{suffix}" for suffix in SUFFIXES))
    by_folder = {_folder(path, name): path for path in reversed(files)}
    listed_groups = [entry.group for entry in listed if entry.name == name]
    if not listed_groups and not group and len(folders := by_folder.keys() - {""}) > 1:
        raise index.ambiguous(name, [f"{folder}/{name}" for folder in folders])
    if not group or listed_groups == [group]:
        return files[0] if files else None
    return by_folder.get(group) or (None if listed_groups else by_folder.get(""))


def _folder(path: Path, name: str) -> str:
    """The group that a file is filed under, if any. The collection's archives unpack as NAME/NAME.mtx."""
    folder = path.parent
    if folder.name == name and path.suffix != ".mat":
        folder = folder.parent
    return "" if folder.name == "suitesparse" else folder.name


def _look_up(shelf: Shelf, member: str, listed: list[Entry]) -> Entry | None:
    """None if the index is out of reach, but GROUP/NAME can be fetched without it, as from a mirror."""
    try:
        listed = index.online()
    except MissingData as reason:
        if "/" in member and not offline():
            return None
        if shelf.find("suitesparse/ssstats.csv"):
            raise _unknown(member, listed) from None
        place = shelf.place(f"suitesparse/{member}.mat")
        raise InputError(
            f"{_unknown(member, listed)} (the collection's index is out of reach: {reason}; if the name is right, "
            f"save the file as {place}, or the index as {shelf.place('suitesparse/ssstats.csv')})"
        ) from None
    if entry := index.chosen(member, listed):
        return entry
    raise _unknown(member, listed)


def _unknown(member: str, listed: list[Entry]) -> InputError:
    name = member.rpartition("/")[2]
    if elsewhere := [entry.full_name for entry in listed if entry.name == name]:
        return InputError(f"unknown SuiteSparse matrix '{member}'; did you mean {' or '.join(map(repr, elsewhere))}?")
    return unknown("SuiteSparse matrix", member, [e.name if member == name else e.full_name for e in listed])


def _obtain(shelf: Shelf, full_name: str, entry: Entry | None) -> Stored:
    file = f"{full_name}.mat"
    url = f"{shelf.urls['suitesparse']}/{file}"
    try:
        path = shelf.download(f"suitesparse/{file}", url, verify=lambda partial: _verify(partial, full_name, entry))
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
