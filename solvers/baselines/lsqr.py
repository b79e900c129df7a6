"""LSQR as a baseline for min |Ax - b|.

Paige and Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares" (1982),
in SciPy's implementation. It takes no callback, so its count is not the first that meets our rule.
"""

import numpy as np
from scipy.sparse import linalg

from ..core.library import Answer, Goal, baseline


@baseline("least_squares")
def lsqr(goal: Goal) -> Answer:
    A, At, b = goal.system.A, goal.system.A.T, goal.system.b

    def transposed_product(u: np.ndarray) -> np.ndarray:
        """Past the deadline it vanishes, which ends the bidiagonalisation at the current iterate."""
        return At @ u if goal.seconds_left() else np.zeros(A.shape[1])

    operator = linalg.LinearOperator(A.shape, A.__matmul__, transposed_product, dtype=float)  # pyright: ignore
    tol = goal.monitor.tol * goal.accuracy
    x, _, iterations, *_ = linalg.lsqr(
        operator, b, atol=tol, btol=tol, conlim=0, iter_lim=goal.max_iter, x0=goal.system.x0
    )
    return Answer(x, iterations)
