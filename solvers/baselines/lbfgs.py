"""L-BFGS on the squared violation, as a baseline for Ax <= b.

Liu and Nocedal, "On the limited memory BFGS method for large scale optimization" (1989), in SciPy's
implementation. With `memory` stored pairs, it minimises

    f(x) = 1 / 2 * |(Ax - b)+|^2

Its own tolerances are off: our stopping test ends it.
"""

import numpy as np
from scipy.optimize import minimize

from ...problems.linalg.scaling import norm, unit
from ...problems.linalg.work import one_pass, spend
from ...problems.support.parameters import Count
from ..core.library import Answer, Task, baseline
from ..core.primitives.rows import first_residual


@baseline("inequalities")
def lbfgs(task: Task, *, memory: Count = 10) -> Answer:
    A, At, b, floor = task.system.A, task.system.A.T, task.system.b, task.criterion.floor
    r_unit, x_unit = _units(task)
    latest = [0.0]  # |r|^2, in its unit, where the line search last looked

    def value_and_gradient(y: np.ndarray) -> tuple[float, np.ndarray]:
        spend(2 * one_pass(A) + b.size)
        r = np.maximum(A @ (y * x_unit) - b, floor) / r_unit
        latest[0] = float(r @ r)
        return latest[0] / 2, At @ r * (x_unit / r_unit)

    def check(y: np.ndarray) -> None:
        spend(4 * min(task.iterations, memory) * y.size)  # the two-loop recursion over the pairs so far
        task.offer(y * x_unit, residual=r_unit * latest[0] ** 0.5)

    options = {"maxcor": memory, "maxiter": 2**31 - 1, "maxfun": 2**31 - 1, "ftol": 0.0, "gtol": 0.0}
    start = task.system.x0 / x_unit
    minimize(value_and_gradient, start, jac=True, method="L-BFGS-B", callback=check, options=options)
    return Answer("L-BFGS stalled; the system may be infeasible (highs_simplex can tell)")


def _units(task: Task) -> tuple[float, float]:
    """Of the residual and of x; 1 for ordinary sizes. L-BFGS-B squares the gradient, and first tries a unit step."""
    A, b, x0 = task.system.A, task.system.b, task.system.x0
    r = np.maximum(-first_residual(A, b, x0), task.criterion.floor)
    r_unit = unit(norm(r))
    x_unit = r_unit / unit(norm(A.T @ (r / r_unit)))
    spend(one_pass(A))
    ordinary = 1e-20 < r_unit < 1e20 and 1e-6 < x_unit < 1e8
    return (1.0, 1.0) if ordinary else (r_unit, x_unit)
