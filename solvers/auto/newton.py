"""Newton's method on the squared violation. It ends at a feasible point, or at a proof that there is none."""

import numpy as np

from ...problems.linalg import spectrum
from ...problems.linalg.work import one_pass, spend
from ..baselines.gram_factor import dense_inverse
from ..core.primitives.rows import first_residual
from . import gram, prices
from .job import Job
from .proofs import INNER_STEPS, refute, row_inverse

USUAL_STEPS, MOST_STEPS = 20, 100  # the second only if HiGHS can take over


def price(job: Job) -> float:
    solve = min(gram.price(job.A, job.m // 2), INNER_STEPS / 4 * job.sweep_price)
    return USUAL_STEPS * (solve + 5 * job.sweep_price + 30 * prices.CALL + 100 * job.m)


def newton(job: Job, weights: np.ndarray) -> None:
    """Each step solves the violated rows by least squares, and goes as far that way as is best."""
    job.begin("Newton's method")
    x = job.x
    r = -first_residual(job.A, job.b, x)
    for _ in range(MOST_STEPS if job.A.size <= prices.LARGEST_FOR_HIGHS else job.task.steps_left()):
        rows = np.flatnonzero((r > 0) & (weights > 0)).astype(np.uint32)
        if not rows.size:
            return
        g, before = job.sweeps.gradient(x, job.b, rows, weights[rows])
        d = -row_inverse(job, rows, weights[rows])(g)
        spend(one_pass(job.A))
        x = x + _best_length(r, job.A @ d, weights) * d
        if not job.is_in_reach(x):
            return
        r = -first_residual(job.A, job.b, x)
        violation = np.maximum(r, 0.0)
        job.offer(x, 1, float(np.linalg.norm(violation)))
        after = float(violation**2 @ weights)
        if after <= before:
            job.x = x
        if after > 0.99 * before:
            refute(job, violation * weights, weights)
        if not after < (1 - 1e-12) * before:
            return


def as_equations(job: Job) -> None:
    """For a wide matrix: move to where each violated row just holds, and every other is as it was."""
    job.begin("Cholesky")
    inverse, x = dense_inverse(spectrum.gram(job.A), job.n), job.x0
    for _ in range(3):
        x = x + job.sweeps.transposed_product(inverse(np.minimum(first_residual(job.A, job.b, x), 0.0)))
        job.offer(x)
    job.adopt(x)


def _best_length(r: np.ndarray, q: np.ndarray, weights: np.ndarray) -> float:
    """The t > 0 that minimises the weighted |(r + tq)+|^2, by Newton's method within a bracket."""
    matter = (r > 0) | (q > 0)
    r, q, wq = r[matter], q[matter], (weights * q)[matter]
    t, low, high = 1.0, 0.0, np.inf
    for _ in range(30):
        z = np.maximum(r + t * q, 0.0)
        slope, curvature = float(wq @ z), float(wq @ (q * (z > 0)))
        spend(3 * r.size)
        if not curvature > 0 or abs(slope) <= 1e-10 * t * curvature:
            break
        low, high = (t, high) if slope < 0 else (low, t)
        t -= slope / curvature
        t = t if low < t < high else (low + high) / 2
    return t
