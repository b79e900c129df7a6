"""A linear program, and its two forms as a feasibility problem."""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from .support.errors import InputError

DEFAULT_SMALLEST_ENTRY, SMALLEST_ENTRY = 1e-9, 1e-12  # HiGHS drops what is no larger, and takes no lower setting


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
        highspy.Highs.resetGlobalScheduler(True)  # HiGHS refuses to run if earlier use chose other threads
        highs.run()
        return highs

    def minimiser(self) -> np.ndarray | None:
        """An optimal point, or None if the program is infeasible or unbounded."""
        from .balancing import balanced  # it imports this file

        program, units = balanced(self)
        highs = program.run_highs()
        optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return units * highs.getSolution().col_value if optimal else None
