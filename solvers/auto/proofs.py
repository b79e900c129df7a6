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
from . import gram
from .gradients import Inverse, iterative_inverse
from .job import Job

ZERO = 1e-14
GAP = 1e-12  # of b'y, beside what rounding in b and in Ax could explain
INNER_STEPS = 200  # of conjugate gradients, at most, where a factor would cost more


def refute_equations(job: Job, pseudoinverse: Callable[[np.ndarray], np.ndarray]) -> None:
    """Ends the run if the residual at the best x, freed of its part in the range of A, is a proof."""
    y = -first_residual(job.A, job.b, job.x)
    for _ in range(3):
        y = first_residual(job.A, y, pseudoinverse(y))
        rows = _significant(y, job.norms, ZERO)
        if _is_proof(job, rows, y[rows]):
            _conclude(job, rows.size)
        if job.is_overdue():
            return


def refute_zero_rows(job: Job) -> None:
    for i in np.flatnonzero((job.norms == 0) & (job.b < 0 if job.kind == "inequalities" else job.b != 0))[:1]:
        if _is_proof(job, np.array([i]), -np.sign(job.b[[i]])):
            fault = "its bound is negative" if job.kind == "inequalities" else "its right side is not"
            job.end(f"the system is infeasible: row {i} of A is zero and {fault}", "infeasible")


def refute(job: Job, y: np.ndarray, weights: np.ndarray) -> None:
    """Ends the run if y becomes a proof once it is freed of its part in the range of its own rows.

    y is a combination of rows that nearly contradict each other, and `weights` gives the rows unit length.
    """
    for _ in range(4):
        rows = _significant(y, job.norms, 1e-10).astype(np.uint32)
        if not rows.size or job.is_overdue():
            return
        if _is_proof(job, rows, y[rows]):
            _conclude(job, rows.size)
        inverse, kept = row_inverse(job, rows, weights[rows]), np.zeros(job.m)
        kept[rows] = y[rows]
        for _ in range(3):
            kept[rows] -= weights[rows] * (job.A @ inverse(job.sweeps.transposed_product(kept)))[rows]
            spend(one_pass(job.A))
        if job.kind == "inequalities":
            kept = np.maximum(kept, 0.0)
        if not kept @ y > 0.25 * (y @ y):  # y was no near miss
            return
        y = kept


def row_inverse(job: Job, rows: np.ndarray, weights: np.ndarray) -> Inverse:
    """g -> (A'WA)^+ g on these rows."""
    factor_price = gram.price(job.A, rows.size)
    if factor_price > INNER_STEPS * job.sweep_price or not job.affords(2 * job.n**2, factor_price):
        return iterative_inverse(job, 1 / gram.diagonal(job.sweeps, rows, weights), INNER_STEPS, rows, weights)
    U = gram.shifted_factor(gram.gram(job.sweeps, rows, weights))

    def inverse(g: np.ndarray) -> np.ndarray:
        spend(U.size)
        return gram.lapack.dpotrs(U.T, g, lower=True)[0]

    return inverse


def _conclude(job: Job, rows: int) -> NoReturn:
    verdict = "system is infeasible" if job.kind == "inequalities" else "equations are inconsistent"
    job.end(f"the {verdict}, as a combination of {rows} of the rows proves", "infeasible")


def _significant(y: np.ndarray, norms: np.ndarray, share: float) -> np.ndarray:
    """Where y is more than rounding. A zero row can spoil no proof."""
    sizes = np.abs(y) * np.sqrt(norms)
    return np.flatnonzero((sizes > share * sizes.max()) | ((norms == 0) & (y != 0)))


def _is_proof(job: Job, rows: np.ndarray, y: np.ndarray) -> bool:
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
