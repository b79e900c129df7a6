"""Pick A and b, or the arguments of MATLAB's linprog, among a file's named arrays, and name the rest."""

from collections.abc import Collection
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..linear_program import LinearProgram
from ..support.errors import InputError, unknown
from .source import Contents, Source, Variables, as_matrix, as_vector, listed

MATRICES = {"A": "b", "Aineq": "bineq", "Aeq": "beq"}
ARGUMENTS = ("f", *(name for pair in MATRICES.items() for name in pair), "lb", "ub")


def pick_system(variables: Variables, source: Source) -> Contents:
    """The matrix that was asked for, or else A, or else the only matrix; and the b that goes with it."""
    options = source.options
    matrix = _matrix(variables, options.variable)
    A = as_matrix(variables[matrix], f"'{matrix}'")
    rhs = _asked_for(variables, options.rhs_variable, "rhs_variable") or _beside(variables, matrix)
    if options.wanted == "matrix":
        if rhs:
            source.note(f"problem.rhs replaces its {rhs}")
        note_others(variables, [matrix, rhs], source)
        return Contents(A, None)
    b = None if rhs is None else as_vector(variables[rhs], f"'{rhs}'")
    if b is not None and b.size != A.shape[0]:
        raise InputError(f"'{rhs}' has {b.size} entries but '{matrix}' has {A.shape[0]} rows; save one for each")
    fitting = [name for name in _spanning(variables, 1) if name != matrix and A.shape[0] == max(variables[name].shape)]
    way_out = f"problem.rhs_variable={fitting[0]} makes {fitting[0]} the b" if fitting and b is None else ""
    note_others(variables, [matrix, rhs], source, way_out)
    return Contents(A, b)


def pick_vector(variables: Variables, source: Source) -> np.ndarray:
    """The variable that was asked for, or else b, or else the only vector."""
    asked = _asked_for(variables, source.options.rhs_variable, "rhs_variable")
    names = [asked] if asked else called(variables, "b") or _spanning(variables, 1) or list(variables)
    if len(names) != 1:
        raise InputError(
            f"holds no b and no single vector ({_listing(variables)}); choose one with problem.rhs_variable=NAME"
        )
    note_others(variables, names, source)
    return as_vector(variables[names[0]], f"'{names[0]}'")


def called(variables: Variables, name: str) -> list[str]:
    """The variable of this name, or else the outermost fields of this name, or else the A of such a struct."""
    if name in variables:
        return [name]
    fields = [key for key in variables if key.endswith(f".{name}") or key == f"{name}.A"]
    depth = min((key.count(".") for key in fields), default=0)
    return [key for key in fields if key.count(".") == depth]


def struct_of(name: str) -> str:
    """The prefix that a variable shares with its siblings, such as 'Problem.'."""
    return name[: name.rfind(".") + 1]


def note_others(variables: Variables, used: Collection[str | None], source: Source, way_out: str = "") -> None:
    others = [name for name, value in variables.items() if name not in used and 0 not in value.shape]
    arrays = _spanning(variables, 2) + _spanning(variables, 1)
    source.note_unused(sorted(others, key=lambda name: name not in arrays), way_out)


def _matrix(variables: Variables, asked: str | None) -> str:
    if name := _asked_for(variables, asked, "variable"):
        return name
    names = called(variables, "A") or _spanning(variables, 2) or _spanning(variables, 1)
    if len(names) > 1:
        raise InputError(f"holds the matrices {listed(names)}; choose one with problem.variable=NAME")
    if not names and len(variables) != 1:
        raise InputError(f"holds no matrix of numbers ({_listing(variables)}); save one under the name A")
    return next(iter(names or variables))


def _asked_for(variables: Variables, asked: str | None, option: str) -> str | None:
    if asked is None:
        return None
    if not (names := called(variables, str(asked))):
        raise unknown(option, asked, variables)
    if len(names) > 1:
        raise InputError(f"holds {listed(names)}; choose one with problem.{option}=NAME")
    return names[0]


def _beside(variables: Variables, matrix: str) -> str | None:
    """The b beside a matrix, unless it is empty, belongs to another matrix A or is a collection's set of several."""
    struct = struct_of(matrix)
    name = f"{struct}b"
    if name not in variables or name == matrix or 0 in variables[name].shape:
        return None
    if f"{struct}A" in variables and matrix != f"{struct}A":
        return None
    return None if struct == "Problem." and name in _spanning(variables, 2) else name


def _spanning(variables: Variables, dimensions: int) -> list[str]:
    """The numeric variables that are longer than 1 in this many dimensions."""
    return [
        name
        for name, value in variables.items()
        if value.dtype.kind in "biufc" and sum(length > 1 for length in value.shape) == dimensions
    ]


def _listing(variables: Variables) -> str:
    return f"its variables: {listed(list(variables)) or 'none'}"


def pick_program(variables: Variables, source: Source) -> LinearProgram | None:
    """min f'x with Ax <= b, Aeq x = beq and lb <= x <= ub, if the file holds more constraints than A and b."""
    options = source.options
    if options.wanted != "anything" or options.variable or options.rhs_variable:
        return None
    struct, given = _arguments(variables)
    pairs = {matrix: rhs for matrix, rhs in MATRICES.items() if matrix in given}
    if not pairs or given.keys() <= {"f", "A", "b"} or not given.keys() >= set(pairs.values()):
        return None

    blocks: dict[str, Any] = {name: sp.csr_array(as_matrix(given[name], f"'{name}'")) for name in pairs}
    widths = {name: block.shape[1] for name, block in blocks.items()}
    if len(set(widths.values())) > 1:
        raise InputError(f"{' and '.join(f'{name} has {n} columns' for name, n in widths.items())}; make them equal")
    n = max(widths.values())
    upper = {name: _vector(given, rhs, blocks[name].shape[0], np.inf) for name, rhs in pairs.items()}
    lower = [b if name == "Aeq" else np.full(b.size, -np.inf) for name, b in upper.items()]

    used = [name for name in given if name in ("f", "lb", "ub", *pairs, *pairs.values())]
    source.note(f"{listed(used)} are read as linprog's arguments (problem.variable reads one matrix alone)")
    note_others(variables, [struct + name for name in used], source)
    return LinearProgram(
        sp.vstack(list(blocks.values()), format="csr"),
        np.concatenate(lower),
        np.concatenate(list(upper.values())),
        _vector(given, "lb", n, -np.inf),
        _vector(given, "ub", n, np.inf),
        _vector(given, "f", n, 0.0),
    )


def _arguments(variables: Variables) -> tuple[str, dict[str, Any]]:
    """The struct that holds the matrices, if there is just one, and its arguments that are not []."""
    structs = {struct_of(name) for matrix in MATRICES for name in called(variables, matrix)}
    struct = structs.pop() if len(structs) == 1 else ""
    given = {name: variables[struct + name] for name in ARGUMENTS if struct + name in variables}
    if f"{struct}H" in variables:  # quadprog's f is not the whole objective
        given.pop("f", None)
    return struct, {name: value for name, value in given.items() if 0 not in value.shape}


def _vector(given: dict[str, Any], name: str, size: int, default: float) -> np.ndarray:
    if name not in given:
        return np.full(size, default)
    vector = as_vector(given[name], f"'{name}'", infinity=None if name in ("f", "beq") else default)
    if vector.size != size:
        raise InputError(f"'{name}' has {vector.size} entries but needs {size}; save one for each")
    return vector
