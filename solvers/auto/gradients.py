"""Conjugate gradients on the normal equations, at one pass over A a step."""

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from ...problems.linalg.scaling import norm
from ..baselines.direct import EPSILON
from ..core.primitives.sweeps import EVERY_ROW, NONE
from .accuracy import FOUND, MARGIN, Condition, Fit, Solution, Solved, is_enough, probe, relative, rounding
from .job import Job
from .pace import Paced, Stride

Inverse = Callable[[np.ndarray], np.ndarray]
DRIFT = 1e-13  # by this factor a quantity may fall in a recurrence, before it is no more than rounding


def gradients(job: Job, scaled: bool = False, patient: bool = False) -> Paced:
    """On a Gaussian matrix each step divides the error by the root of the aspect ratio. The `probe` takes some too."""
    shrinkage = math.log(min(job.reduction, 0.1)) + (math.log(FOUND / math.sqrt(job.n)) if job.judges else 0.0)
    fewest = 3 * job.judges - 2 * shrinkage / max(abs(math.log(job.m / job.n)), 2)
    name = "conjugate gradients" + " on scaled columns" * scaled
    return Paced(job, name, _strides(job, scaled, patient), fewest * job.sweep_price)


def _strides(job: Job, scaled: bool, patient: bool) -> Iterator[Stride]:
    """They end, unless `patient`, if the condition number takes much longer to find than x did."""
    scales = job.column_norms if scaled else np.full(job.n, math.sqrt(job.norms.sum() / job.n) or 1.0)
    inverse_squares = scales**-2 if scaled else None
    condition, fit, steps = None, Fit(job.x, math.inf), 0

    def estimated() -> Condition | None:
        limit = None if patient else 3 * steps + 30
        return probe(job, lambda z: islice(_iterates(job, z, NONE, inverse_squares), limit), scales)

    def error(fit: Fit, condition: Condition) -> float:
        return condition.number * min(fit.residual, condition.number * fit.gradient / scales.min())

    def is_right(fit: Fit, condition: Condition) -> bool:
        bound = error(fit, condition)
        return max(relative(bound, fit, scales)) <= MARGIN * job.tol and is_enough(job, fit, bound)

    def solved(fit: Fit, condition: Condition, error: float) -> Solved:
        inverse = iterative_inverse(job, inverse_squares, 2 * steps + 50)
        nearest = not scaled or (job.m >= job.n and not condition.singular)
        return Solved(Solution(fit, condition, error, lambda y: inverse(job.sweeps.transposed_product(y)), nearest))

    for steps, fit in enumerate(_iterates(job, job.x, job.b, inverse_squares)):
        yield Stride(fit.x, min(steps, 1), job.sweep_price * min(steps, 1), fit.gradient, fit.residual, fit.gradient)
        if job.judges and (is_right(fit, condition) if condition else is_enough(job, fit, fit.gradient / scales.max())):
            if not (condition := condition or estimated()):
                return job.adopt(fit.x)
            if is_right(fit, condition) and is_right(true := _fit(job, fit.x, job.b)[0], condition):
                raise solved(true, condition, max(error(true, condition), rounding(true, condition)))
    if condition := condition or estimated():  # they have ended at the limit of rounding
        fit = _fit(job, fit.x, job.b)[0]
        raise solved(fit, condition, min(error(fit, condition), 10 * rounding(fit, condition)))
    job.adopt(fit.x)


def _fit(job: Job, x: np.ndarray, b: np.ndarray) -> tuple[Fit, np.ndarray]:
    g, residual = job.gradient(x, b)
    return Fit(x, residual, norm(g)), g


def _iterates(job: Job, x: np.ndarray, b: np.ndarray, scales: np.ndarray | None) -> Iterator[Fit]:
    """From x on. They start afresh from the true gradient whenever the recurrence is used up, as long as that helps."""
    before, frobenius = math.inf, math.sqrt(job.norms.sum())
    while True:
        start, g = _fit(job, x, b)
        if before == math.inf:
            yield start
        if not 0 < start.gradient < before / 10:
            return
        before = start.gradient
        anchor = squares = start.residual**2
        for d, size, gain in _descent(job, g, scales):
            x, squares = start.x - d, squares - gain
            if squares < DRIFT * anchor:
                anchor = squares = job.gradient(x, b)[1] ** 2
            yield Fit(x, residual := math.sqrt(squares), size)
            if size <= EPSILON * frobenius * residual:  # further steps would drift along the null space
                break


def _descent(
    job: Job, g: np.ndarray, scales: np.ndarray | None, rows: np.ndarray = EVERY_ROW, weights: np.ndarray = NONE
) -> Iterator[tuple[np.ndarray, float, float]]:
    """Better and better d for A'WA d = g, each with the norm of what is left of g and the fall of |r|^2."""
    d, floor = np.zeros_like(g), DRIFT * norm(g)
    p = g if scales is None else g * scales
    gamma = float(g @ p)
    while True:
        q, curvature = job.sweeps.gradient(p, NONE, rows, weights)
        if not curvature > 0:
            return
        alpha = gamma / curvature
        d, g = d + alpha * p, g - alpha * q
        h = g if scales is None else g * scales
        last, gamma = gamma, float(g @ h)
        size = math.sqrt(gamma) if scales is None else norm(g)
        yield d, size, alpha * last
        if not size > floor:
            return
        p = h + gamma / last * p


def iterative_inverse(
    job: Job, scales: np.ndarray | None, limit: int, rows: np.ndarray = EVERY_ROW, weights: np.ndarray = NONE
) -> Inverse:
    """g -> (A'WA)^+ g to six digits, or as well as `limit` steps and the time left allow."""

    def inverse(g: np.ndarray) -> np.ndarray:
        d, enough = np.zeros_like(g), 1e-6 * norm(g)
        for d, size, _ in islice(_descent(job, g, scales, rows, weights), limit):  # noqa: B007
            if size <= enough or job.is_overdue():
                break
        return d

    return inverse
