"""Turn a combination of rows that nearly contradict each other into a proof. Rows are weighted to unit length."""

import numpy as np

from ...problems.linalg.work import one_pass, spend
from . import gram
from .gradients import Inverse, iterative_inverse
from .job import Job
from .proofs import conclude, is_proof, significant

INNER_STEPS = 200  # of conjugate gradients, at most, where a factor would cost more


def refute(job: Job, y: np.ndarray, weights: np.ndarray) -> None:
    """Ends the run if y becomes a proof once it is freed of its part in the range of its own rows."""
    for _ in range(4):
        rows = significant(y, job.norms, 1e-10).astype(np.uint32)
        if not rows.size or job.is_overdue():
            return
        if is_proof(job, rows, y[rows]):
            conclude(job, rows.size)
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
