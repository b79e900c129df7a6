"""HiGHS, for what resembles a linear program and for what nothing else has settled."""

from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from ...problems.linalg.arrays import Matrix
from ...problems.linear_program import LinearProgram, balanced
from ..core.primitives.rows import reciprocal
from .job import Job
from .prices import LARGEST_FOR_HIGHS
from .proofs import refute

ATTEMPTS = (("ipm", 1e-7), ("simplex", 1e-10))  # the solver, and its feasibility tolerance


def resembles_a_program(job: Job) -> bool:
    """Sparse and not huge, with a simple bound for every other variable at least."""
    if job.is_dense or job.A.size > LARGEST_FOR_HIGHS / 5:
        return False
    lengths = np.diff(job.A.indptr)
    return 2 * np.count_nonzero(lengths == 1) >= job.n and job.m <= 20 * job.n


def highs(job: Job) -> None:
    if job.A.size > LARGEST_FOR_HIGHS or not job.affords(10 * job.A.size, 0):
        return
    job.begin("HiGHS")
    job.task.counted = False
    A, free = sp.csr_array(job.A), np.full(job.n, np.inf)
    program, units = balanced(LinearProgram(A, np.full(job.m, -np.inf), job.b, -free, free, np.zeros(job.n)))
    for solver, tolerance in ATTEMPTS:
        limits = {"time_limit": job.task.limits.seconds_left(), "primal_feasibility_tolerance": tolerance}
        limits[f"{solver}_iteration_limit"] = min(job.task.steps_left(), 2**31 - 1)
        outcome = program.run_highs(solver=solver, run_crossover="off", **limits)
        solution, steps = outcome.getSolution(), getattr(outcome.getInfo(), f"{solver}_iteration_count")
        x = units * solution.col_value if solution.value_valid else job.x
        job.offer(x, min(max(steps, 1), job.task.steps_left()))
        job.adopt(x)
        if outcome.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            _check_verdict(job, outcome, _row_sizes(program.A) * reciprocal(_row_sizes(A * units)))


def _check_verdict(job: Job, outcome: Any, row_scales: np.ndarray) -> None:
    """HiGHS decides within its tolerances, so only a proof of our own is believed."""
    _, exists, ray = outcome.getDualRay()
    if exists:
        refute(job, np.where(job.b < np.inf, np.abs(ray) * row_scales, 0.0), reciprocal(job.norms))


def _row_sizes(A: Matrix) -> np.ndarray:
    return abs(A).sum(axis=1)
