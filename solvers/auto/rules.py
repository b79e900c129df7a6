"""A choice among methods, for any kind of problem. It is the default of `solve`.

It starts with the cheapest method that may work. It watches the rate of convergence, and switches when the next
method would finish sooner. It skips a factorisation that would not fit in memory or in the time left. The stages are:

- for $Ax <= b$, `two_cut`; the same in a better metric; Newton's method; HiGHS, which a linear program gets sooner;
- for $Ax = b$, Cholesky on sampled rows if $A$ is tall; then as for least squares;
- for $min |Ax - b|$, conjugate gradients; Cholesky, or LU if $A$ is square; QR, or sparse LU of the augmented system.

Under a named rule, as in an experiment, the run ends where that holds. Otherwise `auto` is its own judge, and ends
where $x$ is right. To know that, each stage for equations or least squares estimates the condition number.

Its runs repeat themselves, and its message lists what it ran. Every step of every stage counts as an iteration. After
HiGHS or a sparse LU it may have no passes.
"""

import math
from dataclasses import replace
from functools import cache
from typing import NoReturn

from ...problems.linear_program import geometric_units
from ..core.library import Answer, Task, baseline
from ..core.method import Method
from . import factors, gram, highs, metric, newton, prices, verdicts
from .accuracy import Solution, Solved
from .cuts import cuts, least_price
from .gradients import gradients
from .job import Ended, Job
from .proofs import refute_zero_rows

PATIENCE = 40  # sweeps over A that an iteration may need, before its columns are scaled


@baseline("equations", or_any_kind=True, shows="some iterates")
def auto(task: Task, or_least_squares: bool = False) -> Answer:
    job = Job(task)
    try:
        verdicts.end_if_x0_is_right(job)
        if job.kind == "inequalities":
            _inequalities(job)
        verdicts.solve_and_judge(job, _solution, or_least_squares)
    except Ended as end:
        return end.args[0]


@cache
def as_its_own_judge() -> Method:
    return replace(auto, judges=True)


def _inequalities(job: Job) -> NoReturn:
    distance = metric.euclidean(job)
    if highs.resembles_a_program(job):
        cuts(job, distance).run(prices.highs(job.A))
        refute_zero_rows(job)
        highs.highs(job)
        newton.newton(job, distance.weights)
    else:
        distance = _cuts_in_better_metrics(job, distance)
        refute_zero_rows(job)
        if job.m < job.n and factors.cholesky_price(job) < newton.price(job):
            newton.as_equations(job)
        newton.newton(job, distance.weights)
        highs.highs(job)
    if job.A.size <= prices.LARGEST_FOR_HIGHS:  # wild scales may have hidden a solution, or a proof that there is none
        rows, columns = geometric_units(job.A)
        balanced = job.scaled(1 / rows, 1 / columns)
        newton.newton(balanced, metric.euclidean(balanced).weights)
        highs.highs(balanced)
    job.end("no stage gets further; tol may be beyond rounding, or the system may be infeasible without a proof")


def _cuts_in_better_metrics(job: Job, distance: metric.Metric) -> metric.Metric:
    patience, last_resort = PATIENCE * job.sweep_price, newton.price(job)
    whitening = metric.whitening_price(job) + least_price(job) + 2 * job.sweep_price  # with a run in that metric
    iteration = cuts(job, distance)
    iteration.run(min(whitening, patience))
    rows = gram.sample(job.A, metric.ROWS_PER_COLUMN)
    if scaled := metric.scaled(job, distance, rows):
        distance, iteration = scaled, cuts(job, scaled)
    iteration.run(min(whitening, last_resort))
    if whitening < 3 * last_resort:
        iteration = cuts(job, metric.whitened(job, distance, rows))
    iteration.run(last_resort)
    return distance


def _solution(job: Job) -> Solution | None:
    """Of least squares, and so of equations that are consistent."""
    patience = 5 * PATIENCE * job.sweep_price
    try:
        if job.kind == "equations" and factors.sample_price(job) < patience / 5:
            factors.sampled_rows(job)
        iteration, plan = gradients(job), min(factors.dense_plan(job), factors.banded_plan(job), key=_price)
        if plan.price > patience and (analysis := 3 * factors.analysis_price(job)) < plan.price:
            iteration.run(analysis)
            plan = min(plan, factors.sparse_plan(job), key=_price)
        scaled = False
        if not (job.is_dense and job.m == job.n and plan.stages):  # there LU is hard to beat
            if plan.price > patience and job.task.criterion.target is None:  # a rule on x needs the nearest solution
                iteration.run(patience)
                if (job.m >= job.n or not plan.stages) and (scaled := metric.are_uneven(job.column_norms**2)):
                    iteration = gradients(job, scaled)
            iteration.run(plan.price)
        for stage in plan.stages:
            stage()
        if factors.qr_price(job) == math.inf:
            gradients(job, scaled, patient=True).run()
    except Solved as solved:
        return solved.args[0]
    return None


def _price(plan: factors.Plan) -> float:
    return plan.price
