"""Why a run did not converge, and what to try."""

import numpy as np

from ...problems.linalg.arrays import entries
from ...problems.linalg.scaling import norm, unit
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.system import System
from .method import Method
from .result import Sample, Status
from .stopping import FROM_SOLUTION, Criterion


def message(status: Status, x: np.ndarray, last: Sample, ending: str, method: Method, criterion: Criterion) -> str:
    """The method's own `ending` stands, unless the cause is certain."""
    system = criterion.system
    if status in ("converged", "budget"):
        return ""
    if status == "stopped":
        return f"stopped by the callback with error {last.error:.3g}"
    if status == "diverged":
        return _divergence(x, last.iteration, method)
    if status not in ("infeasible", "inaccurate") and last.iteration and is_another_solution(criterion, x):
        is_another = system.truth is not None and criterion.terms(system.truth).any()
        remedy = "by the rule truth, which measures from the true signal" if is_another else "by a residual"
        return (
            f"{method.name} reached another solution than x*, at {criterion.rule} {last.error:.3g}: A lacks full "
            f"column rank, and only steps along its rows keep to the solution nearest to x0; stop {remedy} instead"
        )
    if ending:
        return ending
    if system.kind == "inequalities":
        impossible = np.flatnonzero((squared_row_norms(system.A) == 0) & (system.b < 0))
        if impossible.size:
            return f"the system is infeasible: row {impossible[0]} of A is zero and its bound is negative"
    limit = "max_seconds" if status == "timeout" else "max_iter"
    return f"stopped by {limit} with error {last.error:.3g}; {_cause(method, criterion)}; raise {limit} or tol to go on"


def is_another_solution(criterion: Criterion, x: np.ndarray) -> bool:
    """Under a rule that measures from x*, whether x differs from that by a null vector of A."""
    if criterion.rule not in FROM_SOLUTION or criterion.system.kind == "inequalities":
        return False
    A, difference = criterion.system.A, criterion.terms(x)
    return norm(A @ (difference / unit(norm(difference)))) <= 1e-10 * norm(entries(A))


def _divergence(x: np.ndarray, iterations: int, method: Method) -> str:
    if iterations == 0:
        return "the error at x0 overflows; rescale the system or x0"
    if not np.isnan(x).any() or (method.module and iterations > 1):
        return "the iterates overflowed; try a shorter step or less momentum"
    if iterations == 1:
        return "the first step gave NaN; look for 0 / 0, as on a zero row or where no row is violated"
    return f"x has a NaN by step {iterations}; look for 0 / 0, or try a shorter step or less momentum"


def _cause(method: Method, criterion: Criterion) -> str:
    system = criterion.system
    if _badly_scaled(system):
        return "A or b is so large or small that squares in a step may overflow or vanish, so rescale them"
    if criterion.rule == "truth":
        return "noise, or a lack of full column rank, keeps every solution at a distance from the true signal"
    if system.kind == "inequalities":
        return "the system may be infeasible (highs_simplex can tell) or ill-conditioned"
    if method.solves == "least_squares" and (
        system.kind == "least_squares" or criterion.rule in ("normal", "rse", "distance")
    ):
        return "the system may be ill-conditioned"
    return "the equations may be inconsistent (rek and trgs allow that, as least squares) or ill-conditioned"


def _badly_scaled(system: System) -> bool:
    sizes = norm(entries(system.A)), norm(system.b[np.isfinite(system.b)])
    return any(size > 1e60 or 0 < size < 1e-60 for size in sizes)
