"""LSQR as a baseline for min |Ax - b|.

Paige and Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares" (1982).
Each step extends the bidiagonalisation

    beta u = Av - alpha u,    alpha v = A'u - beta v

and a plane rotation turns that into a step along $w$. Both products are made in one pass over $A$.
SciPy's LSQR shows no iterates, so it could give neither an exact count nor a curve.
"""

import math
from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.scaling import norm
from ...problems.linalg.work import one_pass, spend
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import Rows, axpy, dot, first_residual, rows_of

EPSILON = float(np.finfo(float).eps)


class State(NamedTuple):
    A: Rows
    x: np.ndarray
    u: np.ndarray  # beta times the paper's u
    v: np.ndarray
    w: np.ndarray
    product: np.ndarray  # workspace (n,)
    scalars: np.ndarray  # alpha, beta, rho_bar, phi_bar and the estimate of |A|_F
    first_residual: float
    exhausted: np.ndarray  # one flag


@kernel
def bidiagonalise(s: State, alpha: float, beta: float) -> tuple[float, float]:
    """Renew u and v, and return the new alpha and beta."""
    shrink, squares = alpha / beta, 0.0
    for i in range(s.u.size):
        ui = dot(s.A, i, s.v) - shrink * s.u[i]
        axpy(s.A, i, ui, s.product)
        s.u[i], squares = ui, squares + ui * ui
    beta, squares = math.sqrt(squares), 0.0
    for j in range(s.v.size):
        vj = s.product[j] * inverse(beta) - beta * s.v[j]
        s.v[j], s.product[j], squares = vj, 0.0, squares + vj * vj
    alpha = math.sqrt(squares)
    for j in range(s.v.size):
        s.v[j] *= inverse(alpha)
    return alpha, beta


@kernel
def inverse(length: float) -> float:
    return 1 / length if length > 0 else 0.0


@kernel
def step(s: State) -> None:
    if s.exhausted[0]:
        return
    k = s.scalars
    last_alpha, rho_bar, phi_bar, A_norm = k[0], k[2], k[3], k[4]
    alpha, beta = bidiagonalise(s, last_alpha, k[1])
    A_norm = math.sqrt(A_norm**2 + last_alpha**2 + beta**2)
    rho = math.hypot(rho_bar, beta)
    c, sine = rho_bar / rho, beta / rho
    length, turn, weight, squares = c * phi_bar / rho, sine * alpha / rho, A_norm / s.first_residual, 0.0
    for j in range(s.x.size):
        s.x[j] += length * s.w[j]
        s.w[j] = s.v[j] - turn * s.w[j]
        squares += (weight * s.x[j]) ** 2
    k[0], k[1], k[2], k[3], k[4] = alpha, beta, -c * alpha, sine * phi_bar, A_norm
    # The paper's rules S1 and S2 at rounding level. Beyond them x would drift along the null space of A.
    solved = k[3] <= EPSILON * s.first_residual * (1 + math.sqrt(squares))
    s.exhausted[0] = solved or alpha * abs(c) <= EPSILON * A_norm


@method(step, solves="least_squares", allocates=False, exhausted=lambda s: s.exhausted[0])
def lsqr(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> State:
    r = first_residual(A, b, x)
    beta = norm(r)
    u = r / (beta or 1.0)
    v = A.T @ u
    spend(one_pass(A))
    alpha = norm(v)
    v /= alpha or 1.0
    scalars = np.array([alpha, 1.0, alpha, beta, 0.0])
    return State(rows_of(A), x, u, v, v.copy(), np.zeros(x.size), scalars, beta, np.array([alpha == 0]))
