"""Whole passes over A that make two products for one reading of it, as memory is slower than arithmetic."""

import numpy as np

from ....problems.linalg.arrays import Matrix
from ....problems.linalg.work import one_pass, spend
from ..compiling.compiler import Entry, when
from ..compiling.internals import multiply_adds_so_far
from .rows import CSR, Rows, axpy, dot, frozen_rows

NONE, EVERY_ROW = np.zeros(0), np.zeros(0, np.uint32)  # an empty array stands for a missing one


class Sweeps:
    def __init__(self, A: Matrix) -> None:
        self.A, self.rows = A, frozen_rows(A)
        self.m, self.n = A.shape

    def norms(self, scales: np.ndarray = NONE, b: np.ndarray = NONE) -> tuple[np.ndarray, np.ndarray]:
        """Each row's sum of a_ij^2, or of scales_j a_ij^2; and A'b, or zeros."""
        norms, Atb = np.empty(self.m), np.zeros(self.n)
        _norms(self.rows, scales, b, norms, Atb)
        return norms, Atb

    def transposed_product(self, y: np.ndarray) -> np.ndarray:
        spend(one_pass(self.A))
        return self.A.T @ y

    def gradient(
        self, x: np.ndarray, b: np.ndarray = NONE, rows: np.ndarray = EVERY_ROW, weights: np.ndarray = NONE
    ) -> tuple[np.ndarray, float]:
        """A'Wr and r'Wr, for r = Ax - b on these rows. `weights` has one entry for each of them."""
        g = np.zeros(self.n)
        return g, _gradient(self.rows, b, x, rows, weights, rows.size or self.m, g)[0]


@Entry
def _norms(A: Rows, scales: np.ndarray, b: np.ndarray, norms: np.ndarray, Atb: np.ndarray) -> tuple[int]:
    for i in range(norms.size):
        norms[i] = _squares(A, i, scales)
        if b.size:
            axpy(A, i, b[i], Atb)
    return (multiply_adds_so_far(),)


def _squares(A: Rows, i: int, scales: np.ndarray) -> float:
    raise NotImplementedError


@when(_squares, A=np.ndarray, reorder=True)
def _(A: Rows, i: int, scales: np.ndarray) -> float:
    total = 0.0
    for j in range(A.shape[1]):
        total += A[i, j] * (A[i, j] * scales[j] if scales.size else A[i, j])
    return total


@when(_squares, A=CSR)
def _(A: Rows, i: int, scales: np.ndarray) -> float:
    total = 0.0
    for p in range(A.indptr[i], A.indptr[i + 1]):
        total += A.data[p] * (A.data[p] * scales[A.indices[p]] if scales.size else A.data[p])
    return total


@Entry
def _gradient(
    A: Rows, b: np.ndarray, x: np.ndarray, rows: np.ndarray, weights: np.ndarray, count: int, g: np.ndarray
) -> tuple[float, int]:
    squares = 0.0
    for k in range(count):
        i = int(rows[k]) if rows.size else k
        r = dot(A, i, x) - (b[i] if b.size else 0.0)
        weighted = r * weights[k] if weights.size else r
        axpy(A, i, weighted, g)
        squares += r * weighted
    return squares, multiply_adds_so_far()
