"""A system from the user's own files."""

from pathlib import Path
from typing import Literal, get_args

from ..catalogue import Stored
from ..errors import InputError
from ..linear_program import LinearProgram
from ..parameters import Natural
from ..readers import read, read_vector
from ..right_hand_sides import Recipe
from ..system import Kind, System, as_matrix
from .netlib import Form, feasibility_problem
from .shelf import Shelf

READINGS = {"inequalities": "Ax <= b", "equations": "Ax = b", "least_squares": "min |Ax - b|"}


def load(
    shelf: Shelf,
    member: str,
    *,
    path: str,
    rhs: str | None = None,
    kind: Kind | None = None,
    form: Form = "inequality",
    variable: str | None = None,
    decimal: Literal["comma", "point"] | None = None,
    header: Natural | None = None,
) -> Stored:
    """`rhs` is a file, or the name of a generated right-hand side. Either replaces a b in `path`."""
    contents = read(Path(path).expanduser(), variable=variable, decimal=decimal, header=header)
    if isinstance(contents, LinearProgram):
        if rhs is not None:
            raise InputError(f"{path} is a linear program with its own right-hand side; leave out problem.rhs")
        if kind not in (None, "inequalities"):
            raise InputError(f"{path} is a linear program, which needs a solver for inequalities")
        return Stored(feasibility_problem(contents, form))
    generated = rhs in get_args(Recipe) or (rhs is None and contents.b is None)
    b = read_vector(Path(rhs).expanduser(), decimal=decimal, header=header) if rhs and not generated else contents.b
    kind = kind or "inequalities"
    try:
        if generated:
            return Stored(as_matrix(contents.A))
        return Stored(System(contents.A, b, kind), (f"read as {READINGS[kind]}; problem.kind changes that",))
    except InputError as error:
        raise InputError(f"{path}{f' with {rhs}' if rhs else ''}: {error}") from None
