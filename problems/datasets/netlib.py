"""The Netlib linear programs, as feasibility problems."""

import csv
import glob
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from ..linear_program import LinearProgram
from ..readers import read
from ..support.errors import InputError, unknown
from ..support.parameters import Finite
from ..system import Stored, System
from .store import DataStore

Form = Literal["inequality", "standard"]


@cache
def checksums() -> dict[str, str]:
    with Path(__file__).with_suffix(".csv").open() as file:
        return {row["name"]: row["sha256"] for row in csv.DictReader(file)}


def load(store: DataStore, member: str, *, form: Form = "inequality", optimum: Finite | None = None) -> Stored:
    path = store.find(*(f"netlib/{glob.escape(member)}{suffix}" for suffix in (".mps.gz", ".mps")))
    if path is None:
        if member not in checksums():
            raise unknown("Netlib LP", member, checksums())
        name = f"{member}.mps.gz"
        path = store.download(f"netlib/{name}", f"{store.urls['netlib']}/{name}", checksums()[member])
    notes: list[str] = []
    program = read(path, notes=notes)
    if not isinstance(program, LinearProgram):
        raise InputError(f"{path} holds a matrix, not a linear program")
    return Stored(feasibility_problem(program, form, optimum), tuple(notes))


def feasibility_problem(program: LinearProgram, form: Form, optimum: float | None = None) -> System:
    """The constraints and c'x <= p*, with p* from HiGHS unless `optimum` gives it.

    The inequality form has the program's own columns, and a row for each finite bound. The standard
    form adds slacks, and keeps each infinite bound as a row that is never violated.
    """
    notes = []
    if optimum is None and (x := program.minimiser()) is not None:
        optimum = float(program.c @ x)
    if optimum is None:
        optimum = np.inf
        notes.append("HiGHS finds no optimum (the program is infeasible or unbounded), so c'x is left free")
    if form == "standard":
        program = program.with_slacks()
    return System(*program.inequalities(optimum, keep_infinite=form == "standard"), program=program, notes=notes)
