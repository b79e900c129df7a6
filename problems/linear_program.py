"""A linear program, its two forms as a feasibility problem, and units in which HiGHS can read it.

HiGHS drops small entries and refuses large ones before it scales anything, and its tolerances are absolute.
"""

import sys
import threading
import time
from concurrent.futures import Future, wait
from dataclasses import dataclass, replace
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from .linalg.arrays import Matrix
from .linalg.scaling import unit
from .linalg.work import spend_seconds
from .support.errors import InputError

DEFAULT_SMALLEST_ENTRY, SMALLEST_ENTRY = 1e-9, 1e-12  # HiGHS drops what is no larger, and takes no lower setting
ENTRIES, DEMAND = (1e-9, 1e12), (1e-4, 1e12)  # the sizes that HiGHS is given as they are


@dataclass(frozen=True)
class LinearProgram:
    """min c'x subject to row_lower <= Ax <= row_upper and lower <= x <= upper.

    A maximisation is held with c negated. An objective constant is dropped: it cancels in c'x <= p*.
    """

    A: Any  # scipy.sparse.csr_array
    row_lower: np.ndarray
    row_upper: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    c: np.ndarray

    def with_slacks(self) -> "LinearProgram":
        """The same program with equality rows only. Slack columns come first, as in LPnetlib."""
        m = self.A.shape[0]
        rows = np.flatnonzero(self.row_lower < self.row_upper)
        low, high = self.row_lower[rows], self.row_upper[rows]
        sign = np.where(np.isfinite(high), 1.0, -1.0)
        slacks = sp.csr_array((sign, (rows, np.arange(rows.size))), shape=(m, rows.size))
        b = np.where(np.isfinite(self.row_upper), self.row_upper, self.row_lower)
        free = np.isinf(b)
        b = np.where(free, 0.0, b)
        return LinearProgram(
            sp.hstack([slacks, self.A], format="csr"),
            b,
            b,
            np.concatenate([np.where(free[rows], -np.inf, 0.0), self.lower]),
            np.concatenate([high - low, self.upper]),
            np.concatenate([np.zeros(rows.size), self.c]),
        )

    def inequalities(self, optimum: float, keep_infinite: bool) -> tuple[Any, np.ndarray]:
        """[A; -A; I; -I; c'] x <= [row_upper; -row_lower; upper; -lower; optimum]."""
        identity = sp.eye_array(self.c.size, format="csr")
        A = sp.csr_array(sp.vstack([self.A, -self.A, identity, -identity, sp.csr_array(self.c[None, :])]))
        b = np.concatenate([self.row_upper, -self.row_lower, self.upper, -self.lower, [optimum]])
        rows = np.flatnonzero(np.isfinite(b) | keep_infinite)
        return A[rows], b[rows]

    def run_highs(self, **options: float | str) -> highspy.Highs:
        """Solve this program silently and on one thread. The instance that is returned holds the outcome."""
        highs = highspy.Highs()
        limits = {"large_matrix_value": np.inf}
        if np.any((np.abs(self.A.data) <= DEFAULT_SMALLEST_ENTRY) & (self.A.data != 0)):
            limits["small_matrix_value"] = SMALLEST_ENTRY  # only then: its simplex method is the worse for it
        for name, value in {"output_flag": False, "threads": 1, **limits, **options}.items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS refused the option {name}={value}")
        A, (m, n) = self.A, self.A.shape
        status = highs.passModel(
            *(n, m, A.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0),
            *(self.c, self.lower, self.upper, self.row_lower, self.row_upper),
            *(A.indptr, A.indices, A.data, np.zeros(n, np.int32)),
        )
        if status == highspy.HighsStatus.kError:
            raise InputError("HiGHS refused the program; look for a lower bound above 1e20 or an upper one below -1e20")
        _run(highs)
        return highs

    def minimiser(self) -> np.ndarray | None:
        """An optimal point, or None if the program is infeasible or unbounded."""
        program, units = balanced(self)
        highs = program.run_highs()
        optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return units * highs.getSolution().col_value if optimal else None


def _run(highs: highspy.Highs) -> None:
    """In a thread of its own. HiGHS keeps a scheduler for each thread, so the caller's stays as it is; and Ctrl-C
    reaches only Python code, so the caller must be the one who waits."""
    ended: Future[float] = Future()

    def work() -> None:
        try:
            start = time.thread_time()
            highs.run()
            highspy.Highs.resetGlobalScheduler(False)
            ended.set_result(time.thread_time() - start)
        except BaseException as error:
            ended.set_exception(error)

    try:
        threading.Thread(target=work, daemon=True).start()
        while not wait([ended], 0.1).done:
            pass
    except BaseException:  # only now may HiGHS ask whether to go on, as asking slows each of its iterations
        highs.HandleUserInterrupt = True
        highs.cancelSolve()
        raise
    seconds = ended.result()
    spend_seconds(0.0 if sys.platform == "win32" else seconds)  # there the caller's clock is the wall's


def balanced(program: LinearProgram) -> tuple[LinearProgram, np.ndarray]:
    """The program in y = x / units, and those units. A program of ordinary sizes is left alone."""
    sizes, demand = np.abs(program.A.data), _demand(program)
    if _within(ENTRIES, sizes) and _within(DEMAND, np.array([demand])):
        return program, np.ones(program.c.size)
    row_demands = np.maximum(np.maximum(program.row_lower, -program.row_upper), 0)
    rows, columns = geometric_units(sp.hstack([program.A, sp.csr_array(row_demands[:, None])]))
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


def geometric_units(A: Matrix) -> tuple[np.ndarray, np.ndarray]:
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
