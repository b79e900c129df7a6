"""Conjugate gradients on the normal equations, at one pass over A a step."""

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from ...problems.linalg.scaling import norm
from ..baselines.direct import EPSILON
from ..core.primitives.sweeps import EVERY_ROW, NONE
from .job import Job
from .pace import Paced, Stride
from .proofs import refute_equations

Inverse = Callable[[np.ndarray], np.ndarray]
DRIFT = 1e-13  # by this factor a quantity may fall in a recurrence, before it is no more than rounding


def gradients(job: Job, scales: np.ndarray | None = None) -> Paced:
    """On a Gaussian matrix each step divides the error by the root of the aspect ratio."""
    name = "conjugate gradients" + ("" if scales is None else " on scaled columns")
    fewest = -2 * math.log(min(job.reduction, 0.1)) / max(abs(math.log(job.m / job.n)), 2)
    return Paced(job, name, _strides(job, scales), fewest * job.sweep_price)


def gradient_at(job: Job, x: np.ndarray) -> tuple[np.ndarray, float]:
    """A'r and |r|^2."""
    if job.Atb is not None and not np.count_nonzero(x):
        return -job.Atb, float(job.b @ job.b)
    return job.sweeps.gradient(x, job.b)


def _strides(job: Job, scales: np.ndarray | None) -> Iterator[Stride]:
    """They start afresh from the true gradient whenever the recurrence is used up, for as long as that helps."""
    x, before, frobenius = job.x, math.inf, math.sqrt(job.norms.sum())
    while True:
        g, squares = gradient_at(job, x)
        start, first, anchor = x, norm(g), squares
        if not first < before / 10:
            break
        if before == math.inf:
            yield Stride(x, 0, 0.0, first)
        for d, size, gain in _descent(job, g, scales):
            x, squares = start - d, squares - gain
            if job.kind == "equations" and squares < DRIFT * anchor:
                anchor = squares = job.sweeps.gradient(x, job.b)[1]
            residual = math.sqrt(max(squares, 0.0))
            yield Stride(x, 1, job.sweep_price, size, residual, size)
            if size <= EPSILON * frobenius * residual:  # further steps would drift along the null space
                break
        before = first
    job.adopt(x)
    inverse = iterative_inverse(job, scales, 2 * job.task.iterations + 50)
    refute_equations(job, lambda y: inverse(job.sweeps.transposed_product(y)))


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
