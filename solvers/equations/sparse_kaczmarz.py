"""Randomized sparse Kaczmarz for consistent equations Ax = b.

Schöpfer and Lorenz, "Linear convergence of the randomized sparse Kaczmarz method" (2019), with the plain step and no
line search. Draw row $i$ in proportion to $|a_i|^2$:

    z += (b_i - a_i'x) / |a_i|^2 * a_i
    x = sign(z) max(abs(z) - lambda, 0)

From $x_0 = 0$ it tends to the solution of least $lambda |x|_1 + |x|^2 / 2$, which for a large enough $lambda$ is one
of least $|x|_1$. `lam` is $lambda$: choose several times the size of the entries of $x$, as a larger one takes longer.
$z$ starts at $x_0 + lambda sign(x_0)$, which shrinks to $x_0$.
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.support.parameters import NonNegative
from ..core.compiling.compiler import kernel, when
from ..core.method import method
from ..core.primitives.rows import CSR, Rows, dot, reciprocal, rows_of
from ..core.primitives.sampling import Weighted, draw, weighted
from .box import clipped


class State(NamedTuple):
    A: Rows
    b: np.ndarray
    x: np.ndarray
    z: np.ndarray
    inverse: np.ndarray  # 1 / |a_i|^2
    rows: Weighted
    lam: float


def axpy_and_shrink(A: Rows, i: int, step: float, z: np.ndarray, x: np.ndarray, lam: float) -> None:
    """z += step * a_i, and x = sign(z) max(|z| - lam, 0) where z has changed."""
    raise NotImplementedError


@when(axpy_and_shrink, A=np.ndarray)
def _(A: Rows, i: int, step: float, z: np.ndarray, x: np.ndarray, lam: float) -> None:
    for j in range(A.shape[1]):
        moved = z[j] + step * A[i, j]
        z[j], x[j] = moved, moved - clipped(moved, -lam, lam)


@when(axpy_and_shrink, A=CSR)
def _(A: Rows, i: int, step: float, z: np.ndarray, x: np.ndarray, lam: float) -> None:
    for p in range(A.indptr[i], A.indptr[i + 1]):
        j = A.indices[p]
        moved = z[j] + step * A.data[p]
        z[j], x[j] = moved, moved - clipped(moved, -lam, lam)


@kernel
def step(s: State) -> None:
    i = draw(s.rows)
    axpy_and_shrink(s.A, i, (s.b[i] - dot(s.A, i, s.x)) * s.inverse[i], s.z, s.x, s.lam)


@method(step, solves="equations", allocates=False)
def sparse_kaczmarz(
    A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, lam: NonNegative = 1.0
) -> State:
    norms = squared_row_norms(A)
    return State(rows_of(A), b, x, x + lam * np.sign(x), reciprocal(norms), weighted(norms, rng), lam)
