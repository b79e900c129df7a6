"""Pick the matrix and the right-hand side among the variables of a .mat or .npz file."""

from typing import Any

import numpy as np

from ..errors import InputError, unknown
from .contents import Contents, as_matrix, as_vector


def pick_system(variables: dict[str, Any], variable: str | None) -> Contents:
    """The matrix `variable`, or else A, or else the only matrix; and the b that goes with it."""
    if variable is None:
        names = _called(variables, "A") or _spanning(variables, 2) or _spanning(variables, 1)
    elif not (names := _called(variables, str(variable))):
        raise unknown("variable", variable, variables)
    if len(names) > 1:
        raise InputError(f"holds the matrices {', '.join(names)}; choose one with problem.variable=NAME")
    if not names and len(variables) != 1:
        raise InputError(f"holds no matrix of numbers ({_listing(variables)}); save one under the name A")
    (name,) = names or variables
    A = as_matrix(variables[name], f"'{name}'")
    return Contents(A, _right_hand_side(variables, name, A.shape[0]))


def pick_vector(variables: dict[str, Any]) -> np.ndarray:
    """The variable b, or else the only vector."""
    names = _called(variables, "b") or _spanning(variables, 1) or list(variables)
    if len(names) != 1:
        raise InputError(f"holds no b and no single vector ({_listing(variables)}); save the vector as b")
    return as_vector(variables[names[0]], f"'{names[0]}'")


def _right_hand_side(variables: dict[str, Any], matrix: str, rows: int) -> np.ndarray | None:
    """The b beside a matrix, unless it belongs to another matrix A or is a collection's set of several."""
    struct = matrix[: matrix.rfind(".") + 1]
    name = f"{struct}b"
    if name not in variables or name == matrix:
        return None
    if f"{struct}A" in variables and matrix != f"{struct}A":
        return None
    if struct == "Problem." and name in _spanning(variables, 2):
        return None
    b = as_vector(variables[name], f"'{name}'")
    if b.size != rows:
        raise InputError(f"'{name}' has {b.size} entries but '{matrix}' has {rows} rows; save one for each")
    return b


def _called(variables: dict[str, Any], name: str) -> list[str]:
    """The variable of this name, or else the outermost fields of this name, or else the A of such a struct."""
    if name in variables:
        return [name]
    fields = [key for key in variables if key.endswith(f".{name}") or key == f"{name}.A"]
    depth = min((key.count(".") for key in fields), default=0)
    return [key for key in fields if key.count(".") == depth]


def _spanning(variables: dict[str, Any], dimensions: int) -> list[str]:
    """The numeric variables that are longer than 1 in this many dimensions."""
    return [
        name
        for name, value in variables.items()
        if value.dtype.kind in "biufc" and sum(length > 1 for length in value.shape) == dimensions
    ]


def _listing(variables: dict[str, Any]) -> str:
    return f"its variables: {', '.join(variables) or 'none'}"
