"""Why a run did not converge, and what to try."""

from dataclasses import replace

import numpy as np

from ....problems.linalg.arrays import entries
from ....problems.linalg.scaling import norm
from ....problems.linalg.spectrum import squared_row_norms
from ....problems.system import System
from ..method import Method
from ..result import Result
from .monitor import Monitor


def explained(result: Result, method: Method, monitor: Monitor, story: str = "") -> Result:
    """With its message: why it did not converge, and then what the method says that it did."""
    message = "; ".join(filter(None, (hint(result, method, monitor), story)))
    return result if message == result.message else replace(result, message=message)


def hint(result: Result, method: Method, monitor: Monitor) -> str:
    """The result's message. The method's own reason stands, unless the cause is certain."""
    system = monitor.system
    if result.status == "converged":
        return ""
    if result.status == "stopped":
        return f"stopped by the callback with error {result.error:.3g}"
    if result.status == "diverged":
        return _divergence(result, method)
    if result.status == "infeasible":
        return result.message
    if result.iterations and monitor.is_another_solution(result.x):
        return (
            f"{method.name} reached another solution than x*, at {monitor.rule} {result.error:.3g}: A lacks full "
            "column rank, and only steps along its rows keep to the solution nearest to x0; stop by a residual instead"
        )
    if result.message:
        return result.message
    if system.kind == "inequalities":
        impossible = np.flatnonzero((squared_row_norms(system.A) == 0) & (system.b < 0))
        if impossible.size:
            return f"the system is infeasible: row {impossible[0]} of A is zero and its bound is negative"
    limit = "max_seconds" if result.status == "timeout" else "max_iter"
    return f"stopped by {limit} with error {result.error:.3g}; {_cause(method, monitor)}; raise {limit} or tol to go on"


def _divergence(result: Result, method: Method) -> str:
    if result.iterations == 0:
        return "the error at x0 overflows; rescale the system or x0"
    if not np.isnan(result.x).any() or (method.module and result.iterations > 1):
        return "the iterates overflowed; try a shorter step or less momentum"
    if result.iterations == 1:
        return "the first step gave NaN; look for 0 / 0, as on a zero row or where no row is violated"
    return f"x has a NaN by step {result.iterations}; look for 0 / 0, or try a shorter step or less momentum"


def _cause(method: Method, monitor: Monitor) -> str:
    system = monitor.system
    if _badly_scaled(system):
        return "A or b is so large or small that squares in a step may overflow or vanish, so rescale them"
    if monitor.rule == "truth":
        return "noise, or a lack of full column rank, keeps every solution at a distance from the true signal"
    if system.kind == "inequalities":
        return "the system may be infeasible (highs_simplex can tell) or ill-conditioned"
    if method.solves == "least_squares" and (
        system.kind == "least_squares" or monitor.rule in ("normal", "rse", "distance")
    ):
        return "the system may be ill-conditioned"
    return "the equations may be inconsistent (rek and trgs allow that, as least squares) or ill-conditioned"


def _badly_scaled(system: System) -> bool:
    sizes = norm(entries(system.A)), norm(system.b[np.isfinite(system.b)])
    return any(size > 1e60 or 0 < size < 1e-60 for size in sizes)
