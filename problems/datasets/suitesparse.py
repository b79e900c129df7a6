"""Matrices of the SuiteSparse Matrix Collection, by their exact name."""

import csv
import shutil
import tempfile
import threading
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..catalogue import Stored
from ..errors import InputError, unknown
from ..readers import Contents, read
from ..system import Matrix, as_matrix, entries
from .rebuilt import REBUILT
from .shelf import MissingData, Shelf, offline


class Entry(NamedTuple):
    group: str
    m: int
    n: int
    nonzeros: int


USED_BY_THE_PAPERS = {
    "ash219": Entry("HB", 219, 85, 438),
    "ash958": Entry("HB", 958, 292, 1916),
    "illc1033": Entry("HB", 1033, 320, 4719),
    "illc1850": Entry("HB", 1850, 712, 8636),
    "well1033": Entry("HB", 1033, 320, 4732),
    "bibd_81_3": Entry("JGD_BIBD", 3240, 85320, 255960),
    "Franz1": Entry("JGD_Franz", 2240, 768, 5120),
    "ch6-6-b5": Entry("JGD_Homology", 720, 4320, 4320),
    "ch7-8-b1": Entry("JGD_Homology", 1176, 56, 2352),
    "ch8-8-b1": Entry("JGD_Homology", 1568, 64, 3136),
    "abtaha2": Entry("JGD_Taha", 37932, 331, 137228),
    "Cities": Entry("Pajek", 55, 46, 1342),
    "divorce": Entry("Pajek", 50, 9, 225),
    "WorldCities": Entry("Pajek", 315, 100, 7518),
}


def load(shelf: Shelf, member: str, *, transpose: bool = False) -> Stored:
    name, notes = member.rpartition("/")[2], ()  # the group may be given too
    try:
        A = _read(shelf, name)
    except MissingData:
        if name not in REBUILT:
            raise
        A, notes = (
            REBUILT[name](),
            ("rebuilt from its definition; row order and signs may differ from the collection's",),
        )
    return Stored(as_matrix(A.T if transpose else A), notes)


def _read(shelf: Shelf, name: str) -> Matrix:
    known = USED_BY_THE_PAPERS.get(name)
    if path := shelf.find(*(f"suitesparse/**/{name}{suffix}" for suffix in (".mat", ".mtx", ".mtx.gz"))):
        return _matrix(path, known)
    entry = known or _look_up(shelf, name)

    def verify(partial: Path) -> None:
        """The site saves its files again from time to time, so they have no fixed checksum."""
        with tempfile.TemporaryDirectory() as folder:
            _matrix(shutil.copy(partial, Path(folder, f"{name}.mat")), entry)  # pyright: ignore[reportArgumentType]

    file = f"{entry.group}/{name}.mat"
    return _matrix(shelf.download(f"suitesparse/{file}", f"{shelf.urls['suitesparse']}/{file}", verify=verify), entry)


def _matrix(path: Path, entry: Entry | None) -> Matrix:
    contents = read(path)
    assert isinstance(contents, Contents)
    A = as_matrix(contents.A)
    found = (*A.shape, int(np.count_nonzero(entries(A))))
    if entry and found != entry[1:]:
        raise InputError(f"{path} has (rows, columns, non-zeros) = {found}, but the collection lists {entry[1:]}")
    return A


def _look_up(shelf: Shelf, name: str) -> Entry:
    """In a local copy of the collection's index, or else in the online one."""
    index = dict(USED_BY_THE_PAPERS)
    if path := shelf.find("suitesparse/ssstats.csv"):
        with path.open(encoding="utf-8") as file:
            index |= {row[1]: Entry(row[0], *map(int, row[2:5])) for row in csv.reader(file) if len(row) > 4}
    online = None if name in index or offline() else _search_online(name)
    index |= online or {}
    if name in index:
        return index[name]
    error = unknown("SuiteSparse matrix", name, index)
    if online is None and not path:
        place = Path(shelf.folders[0]).absolute() / "suitesparse" / f"{name}.mat"
        raise InputError(
            f"{error} (the collection's index is out of reach; if the name is right, save the file as {place})"
        )
    raise error


def _search_online(name: str) -> dict[str, Entry] | None:
    """ssgetpy goes to the network on import, with no time limit, and matches names by substring."""
    answers = []

    def search() -> None:
        try:
            import ssgetpy

            found = ssgetpy.search(name=name.replace("'", ""), limit=10_000)
            answers.append({m.name: Entry(m.group, m.rows, m.cols, m.nnz) for m in found})
        except Exception:  # whatever its cause, the index is out of reach
            return

    thread = threading.Thread(target=search, daemon=True)
    thread.start()
    thread.join(8)
    return answers[0] if answers else None
