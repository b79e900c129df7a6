"""Make a linear program of variables that are named as the arguments of MATLAB's linprog."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from ..linear_program import LinearProgram
from ..support.errors import InputError
from .contents import Variables, as_matrix, as_vector
from .source import Source, listed
from .variables import called, note_others, struct_of

MATRICES = {"A": "b", "Aineq": "bineq", "Aeq": "beq"}
ARGUMENTS = ("f", *(name for pair in MATRICES.items() for name in pair), "lb", "ub")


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
