"""L-BFGS on the squared violation |(Ax - b)+|^2 / 2, as a baseline for Ax <= b.

Liu and Nocedal, "On the limited memory BFGS method for large scale optimization" (1989), in SciPy's
implementation. Its own tolerances are off: our stopping test ends it.
"""

import numpy as np
from scipy.optimize import minimize

from ...problems.parameters import Count
from ..core.library import Answer, Goal, baseline


@baseline("inequalities")
def lbfgs(goal: Goal, *, memory: Count = 10) -> Answer:
    A, At, b = goal.system.A, goal.system.A.T, goal.system.b

    def value_and_gradient(x: np.ndarray) -> tuple[float, np.ndarray]:
        r = np.maximum(A @ x - b, goal.monitor.floor)
        return float(r @ r) / 2, At @ r

    def check(x: np.ndarray) -> None:
        if goal.is_met(x) or not goal.seconds_left():
            raise StopIteration

    options = {"maxcor": memory, "maxiter": goal.max_iter, "maxfun": 2**31 - 1, "ftol": 0.0, "gtol": 0.0}
    result = minimize(value_and_gradient, goal.system.x0, jac=True, method="L-BFGS-B", callback=check, options=options)
    return Answer(result.x, result.nit, "L-BFGS stalled; the system may be infeasible (highs_simplex can tell)")
