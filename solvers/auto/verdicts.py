"""What `auto` makes of a solution of equations or least squares, and what it tells of its accuracy."""

import math
from collections.abc import Callable
from typing import NoReturn

import numpy as np

from ...problems.linalg.scaling import norm
from ..baselines.direct import EPSILON
from ..core.primitives.rows import first_residual, reciprocal
from .accuracy import MARGIN, SINGULAR, Fit, Solution, relative, rule_error
from .job import Job
from .proofs import refute, refute_equations, refute_zero_rows

Solver = Callable[[Job], Solution | None]

ILL_CONDITIONED = "x may be inaccurate"  # begins the note that `solve` also gives as a warning
AS_EQUATIONS, AS_LEAST_SQUARES = "taken as Ax = b", "Ax = b is missed"  # each begins a message
UNEVEN = 1e4  # the ratio of two rows' squared norms, from which on they are worth scaling
DOUBTFUL, USELESS = 1e-5, 0.1  # relative errors


def end_if_x0_is_right(job: Job) -> None:
    if not job.judges:  # the driver has tested it
        return
    if job.kind == "inequalities":
        if job.x0.any() or job.b.min() >= 0:
            job.end_if_feasible(job.x0, 0)
    elif (job.x0.any() or not job.b_size) and not job.sweeps.misses(job.x0, job.b, -np.inf, 0.0, job.norms).rows.size:
        job.end("", "converged")


def solve_and_judge(job: Job, solver: Solver, or_least_squares: bool) -> NoReturn:
    solution = _best(job, solver)
    if solution:
        job.x = solution.fit.x
    holds = job.kind == "equations" and solution is not None and _holds(job, solution)
    if job.kind == "equations" and not or_least_squares and (not holds or job.judges):
        _refute(job, solution, holds)
    if not job.judges or (job.kind == "equations" and not holds and not or_least_squares):
        job.end("no stage gets further; tol may be beyond rounding, or the system ill-conditioned or inconsistent")
    if solution is None:
        why = f"no stage could bound its error; the condition number of A is at least {job.least_condition:.0e}"
        job.end(why, None if job.is_overdue() else "inaccurate", notes=(f"{ILL_CONDITIONED}: {why}",))

    if or_least_squares:
        job.preface = (
            AS_EQUATIONS
            if holds
            else (
                f"{AS_LEAST_SQUARES} by {solution.fit.residual / job.b_size:.3g} |b|, so it was taken as least squares "
                "(for Ax <= b, pass kind='inequalities')"
            )
        )
    fit = solution.fit
    if not holds and math.isnan(fit.gradient):
        fit = fit._replace(gradient=norm(job.gradient(fit.x, job.b)[0]))
    error = fit.residual / (job.b_size or 1.0) if holds else rule_error(job, fit)
    notes, is_useless = _notes(job, solution, error)
    if is_useless:
        job.end("A is too ill-conditioned for x to be trusted", "inaccurate", 0, error, notes)
    is_beyond = job.tol < EPSILON and error > job.tol
    job.end("tol is beyond rounding", "max_iter" if is_beyond else "converged", 0, error, notes)


def _best(job: Job, solver: Solver) -> Solution | None:
    """Rows of unequal size may hide each other. Scaling them changes no solution of consistent equations.

    So may columns, but to scale those of a wide matrix changes which solution is found. That is the last resort.
    """
    lengths, ones = np.sqrt(reciprocal(job.norms)), np.ones(job.n)
    uneven = job.norms.max() * lengths.max() ** 2 > UNEVEN
    found = solver(job) if job.m > job.n or not uneven else None
    if uneven and not (found and _is_sharp(found) and not found.condition.singular):
        found = _if_consistent(job, solver, lengths, ones) or found or (solver(job) if job.m <= job.n else None)
    if job.m < job.n and not (found and _is_sharp(found) and _is_consistent(job, found)) and job.judges:
        columns = 1 / job.scaled(lengths, ones).column_norms
        if columns.max() > UNEVEN * columns.min() and (other := _if_consistent(job, solver, lengths, columns)):
            return other._replace(nearest=False)
    return found


def _if_consistent(job: Job, solver: Solver, rows: np.ndarray, columns: np.ndarray) -> Solution | None:
    scaled = job.scaled(rows, columns)
    scaled.kind = "equations"
    found = solver(scaled)
    job.least_condition = max(job.least_condition, scaled.least_condition)
    if not found or not _is_consistent(scaled, found):
        job.adopt((found.fit.x if found else scaled.x) * columns)
        return None
    x, condition = found.fit.x * columns, found.condition
    inverse = found.pseudoinverse
    return found._replace(
        fit=Fit(x, norm(first_residual(job.A, job.b, x))),
        condition=condition._replace(scales=condition.scales / columns),
        pseudoinverse=(lambda y: columns * inverse(rows * y)) if inverse else None,
        consistent=True,
    )


def _is_sharp(solution: Solution) -> bool:
    return relative(solution.error, solution.fit, solution.condition.scales)[0] <= DOUBTFUL


def _is_consistent(job: Job, solution: Solution) -> bool:
    """Whether the residual is rounding, or too small to make a difference to x."""
    fit, condition = solution.fit, solution.condition
    share = max(10 * SINGULAR, min(job.tol, MARGIN * job.tol / condition.number))
    return fit.residual <= share * (job.b_size + norm(condition.scales * fit.x))


def _holds(job: Job, solution: Solution) -> bool:
    """Whether Ax = b holds in norm: to `tol`, or to rounding."""
    fit = solution.fit
    rounding = 10 * SINGULAR * norm(solution.condition.scales * fit.x)
    return solution.consistent or fit.residual <= max(job.tol * job.b_size, rounding)


def _refute(job: Job, solution: Solution | None, holds: bool) -> None:
    """Ends the run on a proof that the equations are inconsistent. In norm, a large row may excuse a small one."""
    if solution and not solution.pseudoinverse:
        return
    if holds and not job.sweeps.misses(job.x, job.b, -np.inf, MARGIN * job.tol, job.norms).rows.size:
        return
    refute_zero_rows(job)
    if solution and solution.pseudoinverse:
        refute_equations(job, solution.pseudoinverse)
    refute(job, -first_residual(job.A, job.b, job.x), reciprocal(job.norms))


def _notes(job: Job, solution: Solution, error: float) -> tuple[tuple[str, ...], bool]:
    """And whether x may have no right digit."""
    condition, notes = solution.condition, []
    scaled, plain = relative(solution.error, solution.fit, condition.scales)
    if condition.singular and scaled > DOUBTFUL:  # no gap tells its small singular values from its zeros
        return (f"{ILL_CONDITIONED}, and have no right digit: the condition number of A is above 1e14",), True
    if (worst := max(scaled, plain if job.m >= job.n else 0.0)) > max(DOUBTFUL, 10 * MARGIN * job.tol):
        number = condition.number * (1.0 if scaled > DOUBTFUL else condition.scales.max() / condition.scales.min())
        cause = "even with its columns scaled" if scaled > DOUBTFUL else "as its columns differ so much in size"
        notes.append(
            f"{ILL_CONDITIONED}, with a relative error of up to {worst:.0e}: "
            f"the condition number of A is about {number:.0e}, {cause}"
        )
    elif error > job.tol >= EPSILON:
        notes.append(f"rounding keeps the rule's measure at {error:.0e}, but x is as accurate as A allows")
    if not solution.nearest:
        notes.append("there are many solutions, and x is not the one that is nearest to x0")
    elif condition.singular:
        notes.append("A is singular to rounding, with a condition number above 1e14; x is the solution nearest to x0")
    return tuple(notes), scaled > max(USELESS, 10 * MARGIN * job.tol)
