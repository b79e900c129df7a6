"""Run any method on a system."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..problems.parameters import Natural, bind, checked
from ..problems.spectrum import squared_row_norms
from ..problems.system import System
from .core import library
from .core.clock import one_thread
from .core.loop import Recording, iterate
from .core.method import Method
from .core.result import Result
from .core.sampling import alias_builder
from .core.stopping import Stop
from .registry import find


def solve(
    A: Any,
    b: Any,
    solver: str | Method,
    *,
    tol: float = 1e-8,
    max_iter: int | None = None,
    max_seconds: float | None = 60.0,
    x0: Any = None,
    seed: int = 0,
    **parameters: Any,
) -> Result:
    """Solve Ax <= b, Ax = b or min |Ax - b|, whichever `solver` is for.

    A is (m, n): an array, nested lists or any SciPy sparse format. b is (m,) and x0 is (n,), zero by
    default. None of them is changed. The run has converged at the first iterate with

        |(Ax - b)+|  <= tol |b|     for inequalities, over the finite entries of b,
        |Ax - b|     <= tol |b|     for equations,
        |A'(Ax - b)| <= tol |A'b|   for least squares,

    where a right side of 0 is read as `tol`. It gives up after `max_seconds`, or after `max_iter`
    iterations, max(2e6, 200 max(m, n)) by default: see `status` and `message` in the result.
    Bad input raises `InputError`, a `ValueError`.
    """
    method = solver if isinstance(solver, Method) else find(solver)
    parameters = bind(method.name, method.setup, parameters)
    stop = Stop.of(tol=tol, max_iter=max_iter, max_seconds=max_seconds)
    system = System(A, b, method.solves, x0)
    return run(method, parameters, system, stop, checked("seed", seed, Natural), Recording())


def run(
    method: Method, parameters: dict[str, Any], system: System, stop: Stop, seed: Any, recording: Recording
) -> Result:
    """`solve` on checked input, with any stopping rule."""
    method.check_kind(system.kind)
    alias_builder()
    with one_thread(), np.errstate(over="ignore", invalid="ignore"):  # divergence is a status
        if method.style == "library":
            result = library.call(method, parameters, system, stop)
        else:
            result = iterate(method, parameters, system, stop, seed, recording)
    if result.status == "converged" or result.message:
        return result
    return replace(result, message=_hint(result, method, system))


def _hint(result: Result, method: Method, system: System) -> str:
    if result.status == "diverged":
        return "the iterates overflowed; try a shorter step or less momentum"
    if system.kind == "inequalities":
        impossible = np.flatnonzero((squared_row_norms(system.A) == 0) & (system.b < 0))
        if impossible.size:
            return f"the system is infeasible: row {impossible[0]} of A is zero and its bound is negative"
        cause = "the system may be infeasible (highs_simplex can tell) or ill-conditioned"
    elif method.solves == "least_squares":
        cause = "the system may be ill-conditioned"
    else:
        cause = "the equations may be inconsistent (rek and trgs allow that) or ill-conditioned"
    limit = "max_seconds" if result.status == "timeout" else "max_iter"
    return f"stopped by {limit} with error {result.error:.3g}; {cause}; raise {limit} or tol to go on"
