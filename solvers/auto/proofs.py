"""Proofs that a system has no solution.

By Farkas' lemma that is a y with A'y = 0 and b'y < 0, where y >= 0 for inequalities. Every entry of A'y must vanish
beside the terms that it sums, so y is exact for a matrix within `ZERO` of A, entry by entry, however that is scaled.
"""

from collections.abc import Callable
from typing import NoReturn

import numpy as np

from ...problems.linalg.csr import rows_at
from ...problems.linalg.work import one_pass, spend
from ..core.primitives.rows import first_residual
from .job import Job

ZERO = 1e-14
GAP = 1e-12  # of b'y, beside what rounding in b and in Ax could explain


def refute_equations(job: Job, pseudoinverse: Callable[[np.ndarray], np.ndarray]) -> None:
    """Ends the run if the residual at the best x, freed of its part in the range of A, is a proof."""
    if job.kind != "equations":
        return
    y = -first_residual(job.A, job.b, job.x)
    for _ in range(3):
        y = first_residual(job.A, y, pseudoinverse(y))
        rows = significant(y, job.norms, ZERO)
        if is_proof(job, rows, y[rows]):
            conclude(job, rows.size)
        if job.is_overdue():
            return


def refute_zero_rows(job: Job) -> None:
    for i in np.flatnonzero((job.norms == 0) & (job.b < 0))[:1]:
        if is_proof(job, np.array([i]), np.ones(1)):
            job.give_up(f"the system is infeasible: row {i} of A is zero and its bound is negative", infeasible=True)


def conclude(job: Job, rows: int) -> NoReturn:
    verdict = "system is infeasible" if job.kind == "inequalities" else "equations are inconsistent"
    job.give_up(f"the {verdict}, as a combination of {rows} of the rows proves", infeasible=True)


def significant(y: np.ndarray, norms: np.ndarray, share: float) -> np.ndarray:
    """Where y is more than rounding. A zero row can spoil no proof."""
    sizes = np.abs(y) * np.sqrt(norms)
    return np.flatnonzero((sizes > share * sizes.max()) | ((norms == 0) & (y != 0)))


def is_proof(job: Job, rows: np.ndarray, y: np.ndarray) -> bool:
    """For a y that is zero off these rows."""
    total, terms = np.zeros(job.n), np.zeros(job.n)
    size = max(2**17, 4 * job.n) * job.m // max(one_pass(job.A), 1) + 1
    for first in range(0, rows.size, size):
        block, part = rows_at(job.A, rows[first : first + size]), y[first : first + size]
        total += block.T @ part
        terms += abs(block).T @ np.abs(part)
        spend(2 * one_pass(block))
    b = job.b[rows]
    demand = np.abs(b) @ np.abs(y)
    doubt = min(GAP * (demand + terms @ np.abs(job.x)), 1e-6 * demand)  # x may have run off
    return bool(np.all(np.abs(total) <= ZERO * terms) and -(b @ y) > doubt)
