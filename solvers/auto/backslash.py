"""What `solve(A, b)` means with no kind: Ax = b if that can be met, and least squares if not."""

import copy
from collections.abc import Callable
from dataclasses import replace

from ...problems.system import System
from ..core.result import Result
from ..core.stopping import Stop


def equations_or_least_squares(solver: Callable[[System, Stop], Result], system: System, stop: Stop) -> Result:
    """Equations come first, as a small A'r alone would pass a poor solution of an ill-conditioned system."""
    first = solver(system, stop)
    steps_left = stop.iteration_cap(system) - first.iterations
    if first.status not in ("infeasible", "max_iter") or not steps_left:
        return replace(first, message="; ".join(filter(None, ("taken as Ax = b", first.message))))
    seconds_left = stop.max_seconds and max(stop.max_seconds - first.cpu_seconds, 1e-9)
    limits = replace(stop, max_iter=steps_left, max_seconds=seconds_left)
    relaxed = copy.copy(system)
    relaxed.kind, relaxed.x0 = "least_squares", first.x
    second = solver(relaxed, limits)
    message = (
        f"Ax = b is missed by {first.error:.3g} |b|, so it was taken as least squares (for Ax <= b, pass "
        f"kind='inequalities'); {first.message[first.message.index('auto ran') :]}"
    )
    return replace(
        second,
        iterations=first.iterations + second.iterations,
        cpu_seconds=first.cpu_seconds + second.cpu_seconds,
        passes=(first.passes or 0.0) + (second.passes or 0.0),
        message="; ".join(filter(None, (message, second.message))),
        curve=[],  # the two runs measured by different rules
        exact=False,
    )
