"""Units in which HiGHS can read a linear program.

HiGHS drops small entries and refuses large ones before it scales anything, and its tolerances are absolute.
"""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from .linalg.arrays import Matrix
from .linalg.scaling import unit
from .linear_program import LinearProgram

ENTRIES, DEMAND = (1e-9, 1e12), (1e-4, 1e12)  # the sizes that HiGHS is given as they are


def balanced(program: LinearProgram) -> tuple[LinearProgram, np.ndarray]:
    """The program in y = x / units, and those units. A program of ordinary sizes is left alone."""
    sizes, demand = np.abs(program.A.data), _demand(program)
    if _within(ENTRIES, sizes) and _within(DEMAND, np.array([demand])):
        return program, np.ones(program.c.size)
    row_demands = np.maximum(np.maximum(program.row_lower, -program.row_upper), 0)
    rows, columns = _geometric_units(sp.hstack([program.A, sp.csr_array(row_demands[:, None])]))
    columns = columns[:-1]
    x_unit = unit(_demand(_rescaled(program, rows, 1 / columns)))
    units = x_unit / columns
    program = _rescaled(program, rows * x_unit, units)
    return replace(program, c=program.c / unit(np.abs(program.c).max())), units


def _within(limits: tuple[float, float], sizes: np.ndarray) -> bool:
    return not np.any((sizes > limits[1]) | ((sizes > 0) & (sizes < limits[0])))


def _demand(program: LinearProgram) -> float:
    """The largest violation at the origin. Loose bounds, however large, say nothing about the size of x."""
    violations = np.concatenate([program.row_lower, -program.row_upper, program.lower, -program.upper])
    return float(violations[np.isfinite(violations)].max(initial=0))


def _geometric_units(A: Matrix) -> tuple[np.ndarray, np.ndarray]:
    """Powers of two with |a_ij| near rows[i] * columns[j], by least squares in the logarithms (Curtis and Reid)."""
    stored = sp.coo_array(A)
    kept = stored.data != 0
    i, j, logs = stored.row[kept], stored.col[kept], np.log2(np.abs(stored.data[kept]))
    rows, columns = (np.zeros(size) for size in A.shape)
    for _ in range(50):
        rows = _means(i, logs - columns[j], rows.size)
        columns = _means(j, logs - rows[i], columns.size)
    return np.exp2(np.round(rows)), np.exp2(np.round(columns))


def _means(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    return np.bincount(groups, values, count) / np.maximum(np.bincount(groups, minlength=count), 1)


def _rescaled(p: LinearProgram, rows: np.ndarray, units: np.ndarray) -> LinearProgram:
    A = sp.csr_array(sp.diags_array(1 / rows) @ p.A @ sp.diags_array(units))
    return LinearProgram(A, p.row_lower / rows, p.row_upper / rows, p.lower / units, p.upper / units, p.c * units)
