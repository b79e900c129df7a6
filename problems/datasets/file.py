"""A system from the user's own files."""

from pathlib import Path
from typing import get_args

from ..generators.right_hand_sides import Recipe
from ..linalg.arrays import as_matrix
from ..linear_program import LinearProgram
from ..readers import read, read_vector
from ..readers.source import Decimal, Layout
from ..support.errors import InputError
from ..support.parameters import Natural
from ..system import Kind, Stored, System
from .netlib import Form, feasibility_problem
from .store import DataStore

READINGS = {"inequalities": "Ax <= b", "equations": "Ax = b", "least_squares": "min |Ax - b|"}


def load(
    store: DataStore,
    member: str,
    *,
    path: str,
    rhs: str | None = None,
    kind: Kind | None = None,
    form: Form = "inequality",
    variable: str | None = None,
    rhs_variable: str | None = None,
    layout: Layout | None = None,
    decimal: Decimal | None = None,
    header: Natural | None = None,
) -> Stored:
    """`rhs` is a file, or the name of a generated right-hand side. Either replaces a b in `path`."""
    kind, notes, labels = kind or "inequalities", [], []
    rhs_file = None if rhs in get_args(Recipe) else rhs
    if rhs and rhs_variable and not rhs_file:
        raise InputError(f"problem.rhs={rhs} generates b; leave out that or problem.rhs_variable")
    contents = read(
        Path(path).expanduser(),
        notes=notes,
        row_labels=labels,
        wanted="matrix" if rhs else "anything" if kind == "inequalities" else "system",
        variable=variable,
        rhs_variable=None if rhs else rhs_variable,
        layout=layout,
        decimal=decimal,
        header=header,
    )
    if isinstance(contents, LinearProgram):
        if rhs is not None:
            raise InputError(f"{path} is a linear program with its own right-hand side; leave out problem.rhs")
        if kind != "inequalities":
            raise InputError(f"{path} is a linear program, which needs a solver for inequalities")
        return Stored(feasibility_problem(contents, form), tuple(notes))
    A, b = contents
    if rhs_file:
        file = Path(rhs_file).expanduser()
        b = read_vector(file, notes=notes, row_labels=labels, rhs_variable=rhs_variable, decimal=decimal, header=header)
    try:
        if b is None:
            return Stored(as_matrix(A), tuple(notes))
        return Stored(System(A, b, kind), (*notes, f"read as {READINGS[kind]}; problem.kind changes that"))
    except InputError as error:
        raise InputError(f"{path}{f' with {rhs}' if rhs else ''}: {error}") from None
