"""`auto`: the cheapest stage that may work comes first, and each is left once the next would cost less.

docs/solve.md lists these rules. A stage that meets the stopping rule, or proves that nothing can, ends the run.
"""

import math
from contextlib import suppress

from ..core.library import Answer, Task, baseline
from ..core.primitives.rows import first_residual, reciprocal
from . import factors, gram, handover, metric, newton, prices
from .contradictions import refute
from .cuts import cuts, least_price
from .gradients import gradients
from .job import Ended, Job
from .proofs import refute_zero_rows

PATIENCE = 40  # sweeps over A that an iteration may need, before its columns are scaled


@baseline("equations", or_any_kind=True, shows="some iterates")
def auto(task: Task) -> Answer:
    job = Job(task)
    with suppress(Ended):
        {"inequalities": inequalities, "equations": equations, "least_squares": least_squares}[job.kind](job)
    return job.answer()


def inequalities(job: Job) -> None:
    distance = metric.euclidean(job)
    if handover.resembles_a_program(job):
        cuts(job, distance).run(prices.highs(job.A))
        refute_zero_rows(job)
        handover.highs(job)
        newton.newton(job, distance.weights)
    else:
        distance = _cuts_in_better_metrics(job, distance)
        refute_zero_rows(job)
        if job.m < job.n and (plan := factors.dense_plan(job)).price < newton.price(job):
            factors.cholesky(job, plan)
        newton.newton(job, distance.weights)
        handover.highs(job)
    job.give_up("no stage gets further; tol may be beyond rounding, or the system may be infeasible without a proof")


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


def equations(job: Job) -> None:
    if job.m >= 4 * job.n:
        sampling, patience = factors.sample_price(job), PATIENCE * job.sweep_price
        if min(sampling, patience) > least_price(job):
            cuts(job, metric.euclidean(job)).run(min(sampling, patience))
        if sampling < patience:
            factors.cholesky_of_a_sample(job)
    least_squares(job)


def least_squares(job: Job) -> None:
    iteration, plan, patience = gradients(job), factors.dense_plan(job), 5 * PATIENCE * job.sweep_price
    if plan.price > patience and (analysis := 3 * factors.analysis_price(job)) < plan.price:
        iteration.run(analysis)
        plan = min(plan, factors.sparse_plan(job), key=lambda plan: plan.price)
    if plan.price > patience and job.task.criterion.target is None:  # a rule on x needs the solution nearest to x0
        iteration.run(patience)
        if (scales := metric.column_scales(job)) is not None:
            iteration = gradients(job, scales)
    iteration.run(min(plan.price, prices.qr(job.m, job.n)) if job.is_dense else plan.price)
    factors.direct(job, plan)
    if factors.lapack_price(job) == math.inf:
        iteration.run()
    if job.kind == "equations":
        refute(job, -first_residual(job.A, job.b, job.x), reciprocal(job.norms))
    job.give_up("no stage gets further; tol may be beyond rounding, or the system ill-conditioned")
