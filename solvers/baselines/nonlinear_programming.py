"""SciPy's trust-constr (interior point) and SLSQP (active set), the nearest kin of MATLAB's fmincon, for Ax <= b.

Byrd, Hribar and Nocedal, "An interior point algorithm for large-scale nonlinear programming" (1999);
Kraft, "A software package for sequential quadratic programming" (1988). Both start from $x_0$, with exact
derivatives, unit rows, and no fixed variables or dependent equations. One that gives up is restarted there.

By default they get the system itself with a zero objective. With `optimise` they get the linear program
that it came from, as fmincon does in the SKM and GSKM papers, and show only the iterates that meet those
papers' halting rule. With $v(x)$ the program's largest violation and $p$ its optimum, that is

    v(x) <= tol * v(x_0),    c'x - p <= tol * abs(c'x_0 - p)

The papers print $c'x / c'x_0 <= tol$ for the second, which no feasible point meets if $0 < tol * c'x_0 < p$.
"""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, minimize

from ...problems.linalg.scaling import norm
from ...problems.linear_program import LinearProgram, balanced
from ...problems.support.errors import InputError, require_memory
from ...problems.system import System
from ..core.clock import paused
from ..core.library import Answer, Task, baseline

STARTS = 5
UNLIMITED = 2**31 - 1
TINY = 1e-14  # for their own tolerances: our rule is to end the run


@baseline("inequalities", shows="some iterates")
def trust_constr(task: Task, *, optimise: bool = False) -> Answer:
    def settings(c: np.ndarray) -> dict[str, Any]:
        zero = sp.csr_array((c.size, c.size))
        barrier = max(norm(c), 0.1)  # beside a large objective, the default 0.1 pins x to the first bounds it meets
        options = {"maxiter": UNLIMITED, "gtol": 0.0, "xtol": TINY, "barrier_tol": TINY, "sparse_jacobian": True}
        options |= {"initial_barrier_parameter": barrier, "initial_barrier_tolerance": barrier}
        return {"hess": lambda _: zero, "options": options}

    return _solve(task, optimise, "trust-constr", settings)


@baseline("inequalities", shows="some iterates")
def slsqp(task: Task, *, optimise: bool = False) -> Answer:
    m, n = task.system.A.shape
    try:
        require_memory("SLSQP, which is dense,", 8.0 * n * (5 * m + 11 * n))
    except InputError as error:
        return Answer(str(error))
    return _solve(task, optimise, "SLSQP", lambda _: {"options": {"maxiter": UNLIMITED, "ftol": TINY}})


def _solve(task: Task, optimise: bool, method: str, settings: Callable[[np.ndarray], dict[str, Any]]) -> Answer:
    system = task.system
    given = _program(system, optimise)
    halts = _halting_rule(system, given, task.criterion.tol) if optimise else lambda _: True
    whole, units = balanced(given)
    free = whole.lower < whole.upper
    c, y, unshown = whole.c[free], (system.x0 / units)[free], 0

    def point(y: np.ndarray) -> np.ndarray:
        x = whole.lower.copy()
        x[free] = y
        return units * x

    def show(y: np.ndarray, *_: Any) -> None:
        nonlocal unshown
        unshown += 1
        with paused():
            due = halts(x := point(y))
        if due or unshown >= task.steps_left() or not task.limits.seconds_left():
            steps, unshown = unshown, 0
            task.offer(x, steps)

    if not free.any():
        return Answer("every variable is fixed, so the system is infeasible", point(y))
    try:
        constraints = _constraints(whole, free)
    except InputError as error:
        return Answer(str(error))
    limits: Any = whole.lower[free], whole.upper[free]
    posed = {"jac": lambda _: c, "bounds": Bounds(*limits), "constraints": constraints}
    why = ""
    for _ in range(STARTS):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Singular Jacobian|Values in x were outside bounds")
            result = minimize(lambda y: c @ y, y, method=method, callback=show, **posed, **settings(c))
        why = f"{method} gave up ({result.message}); the system may be infeasible (highs_simplex can tell)"
        if not np.isfinite(result.x).all() or np.array_equal(result.x, y):
            break
        y = result.x
    return Answer(why, point(y), unshown)


def _program(system: System, optimise: bool) -> LinearProgram:
    if not optimise:
        free = np.full(system.x0.size, np.inf)
        below = np.full(system.b.size, -np.inf) if system.kind == "inequalities" else system.b
        return LinearProgram(sp.csr_array(system.A), below, system.b, -free, free, np.zeros(free.size))
    if system.program is None:
        raise InputError("optimise=true needs a problem that comes from a linear program")
    return system.program


def _halting_rule(system: System, p: LinearProgram, tol: float) -> Callable[[np.ndarray], bool]:
    """The system's last row is c'x <= p*, up to a factor that cancels."""
    objective = system.A[[-1]]

    def violation_and_gap(x: np.ndarray) -> np.ndarray:
        Ax = p.A @ x
        violation = np.concatenate([Ax - p.row_upper, p.row_lower - Ax, x - p.upper, p.lower - x]).max(initial=0)
        return np.array([violation, (objective @ x)[0] - system.b[-1]])

    at_x0 = np.abs(violation_and_gap(system.x0))
    limits = tol * np.where(at_x0 > 0, at_x0, 1.0)  # as in every rule, a denominator of 0 makes tol absolute
    return lambda x: bool((violation_and_gap(x) <= limits).all())


def _constraints(p: LinearProgram, free: np.ndarray) -> list[LinearConstraint]:
    """Unit rows on the free variables. Both methods break down on dependent equations, which QR finds."""
    A, fixed_part = p.A[:, free], p.A[:, ~free] @ p.lower[~free]
    lengths = np.sqrt(A.power(2).sum(axis=1))
    scale = 1 / np.where(lengths > 0, lengths, 1.0)
    A = sp.csr_array(sp.diags_array(scale) @ A)
    lower, upper = scale * (p.row_lower - fixed_part), scale * (p.row_upper - fixed_part)
    binds = (lengths > 0) & (np.isfinite(lower) | np.isfinite(upper))
    equations, inequalities = np.flatnonzero(binds & (lower == upper)), np.flatnonzero(binds & (lower != upper))
    if equations.size:
        require_memory("the search for dependent equations", 16.0 * equations.size * int(free.sum()))
        factors: Any = scipy.linalg.qr(A[equations].toarray().T, mode="r", pivoting=True)
        R, pivots = factors
        equations = equations[np.sort(pivots[: np.count_nonzero(np.abs(R.diagonal()) > 1e-10)])]
    return [LinearConstraint(A[rows], lower[rows], upper[rows]) for rows in (equations, inequalities) if rows.size]
