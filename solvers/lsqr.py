"""LSQR as a baseline for min |Ax - b|.

Paige and Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares" (1982),
in SciPy's implementation. It takes no callback, so its count is not the first that meets our rule.
"""

from scipy.sparse import linalg

from .core.library import Answer, Goal, baseline


@baseline("least_squares")
def lsqr(goal: Goal) -> Answer:
    A, At, b = goal.system.A, goal.system.A.T, goal.system.b
    # Past the deadline the products vanish, which ends the bidiagonalisation at the current iterate.
    operator = linalg.LinearOperator(
        A.shape,
        matvec=lambda v: A @ v,  # pyright: ignore[reportCallIssue]
        rmatvec=lambda u: At @ u if goal.seconds_left() else 0 * goal.system.x0,  # pyright: ignore[reportCallIssue]
        dtype=float,
    )
    tol = goal.monitor.tol * goal.accuracy
    x, _, iterations, *_ = linalg.lsqr(
        operator, b, atol=tol, btol=tol, conlim=0, iter_lim=goal.max_iter, x0=goal.system.x0
    )
    return Answer(x, iterations)
