"""How `auto` knows that a solution of equations or least squares is right.

A small residual does not show that: the error in x can be that times the condition number, or its square. So each
stage must also estimate that number, for A with columns of equal size. A factor's own estimate will do. Otherwise
the stage solves Az = 0 from a random z: whatever it cannot take to 0, it would not have found in x either (Avron,
Druinsky and Toledo, "Spectral condition-number estimation of large sparse matrices", 2019).
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...problems.linalg.scaling import norm
from ..baselines.direct import EPSILON
from .job import Job

SINGULAR = 1e-14  # a singular value below this share of the largest is taken for a zero
FOUND = 1e-4  # a random z has less than this along a given direction only once in 10,000 times
MARGIN = 100  # times `tol`, the relative error that an iteration aims for


class Fit(NamedTuple):
    """An iterate, with the norms of r and of A'r there."""

    x: np.ndarray
    residual: float
    gradient: float = math.nan


class Condition(NamedTuple):
    number: float  # 1 / the least singular value that is not zero
    scales: np.ndarray  # the sizes of the columns, which it divides them by
    singular: bool = False  # whether the rank is below min(m, n)


class Solution(NamedTuple):
    fit: Fit
    condition: Condition
    error: float  # an estimate of |scales * (x - x*)|
    pseudoinverse: Callable[[np.ndarray], np.ndarray] | None  # not needed once every row has been seen to hold
    nearest: bool = True  # whether x* is the solution that is nearest to x0
    consistent: bool = False  # whether Ax = b is known to hold


class Solved(Exception):
    """Its argument is a `Solution` that no later stage would better."""


def relative(error: float, fit: Fit, scales: np.ndarray) -> tuple[float, float]:
    """The relative errors in x that this may mean: with the columns scaled, and as they are."""
    floor = 1e-4 * fit.residual  # of the size of x, which is 0 if b is orthogonal to the range
    scaled, plain = max(norm(scales * fit.x), floor), max(norm(fit.x), floor / scales.max()) * scales.min()
    if not plain:
        return (math.inf, math.inf) if error else (0.0, 0.0)
    return error / scaled, error / plain


def rounding(fit: Fit, condition: Condition) -> float:
    """The error that even a stable method leaves."""
    return EPSILON * condition.number * (norm(condition.scales * fit.x) + condition.number * fit.residual)


def rule_error(job: Job, fit: Fit) -> float:
    """The measure of the usual rule: that of equations if they hold, else that of least squares."""
    residual = fit.residual / (job.b_size or 1.0)
    if job.kind == "equations" and residual <= job.tol:
        return residual
    return fit.gradient / (norm(job.gradient(np.zeros(job.n), job.b)[0]) or 1.0)


def is_enough(job: Job, fit: Fit, error: float) -> bool:
    """Whether the usual rule holds too. Equations fail only by a residual that the `error` cannot explain."""
    if fit.residual <= job.tol * job.b_size and (job.kind == "equations" or math.isnan(fit.gradient)):
        return True
    return (job.kind != "equations" or fit.residual > 1e3 * error) and rule_error(job, fit) <= job.tol


def probe(job: Job, iterates: Callable[[np.ndarray], Iterable[Fit]], scales: np.ndarray) -> Condition | None:
    """`iterates(z)` are those of a stage on Az = 0. Gives None if they reach neither 0 nor the null space."""

    def shrink(start: np.ndarray, enough: float) -> tuple[float, np.ndarray | None]:
        """The least singular value that shows, or 0 for a failure; and any null vector that is left."""
        least = 1.0
        for z, residual, _ in iterates(start):
            size = norm(scales * z)
            if size > enough and residual <= SINGULAR * size and residual <= SINGULAR * norm(job.column_norms * z):
                return 0.0, z
            least = min(least, residual / size) if residual > 0 else least
            if size <= enough:
                return least, None
            if job.is_overdue():
                break
        job.least_condition = max(job.least_condition, 1 / least)
        return 0.0, None

    z = _random(job.n) / scales
    least, null = shrink(z, FOUND)
    if null is not None:
        least, _ = shrink(z - null, 10 * FOUND * norm(scales * (z - null)))
    return Condition(1 / least, scales, null is not None and job.m >= job.n) if least else None


def _random(size: int) -> np.ndarray:
    """The same each time, so that a run repeats itself."""
    return np.random.default_rng(size).standard_normal(size)
