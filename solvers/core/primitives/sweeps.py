"""Whole passes over A that make two products for one reading of it, as memory is slower than arithmetic."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import reduce
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ....problems.linalg.arrays import Matrix
from ....problems.linalg.work import one_pass, spend
from ..clock import blas_threads
from ..compiling.compiler import Entry, when
from ..compiling.internals import multiply_adds_so_far
from .rows import CSR, Rows, axpy, dot, frozen_rows

T = TypeVar("T")
SHARE = 1_000_000  # entries, at least, that are worth starting a thread for
ROUNDING = 1e-14  # of a row's terms
NONE, EVERY_ROW = np.zeros(0), np.zeros(0, np.uint32)  # an empty array stands for a missing one


class Misses(NamedTuple):
    """How x fits each row on that row's own scale."""

    worst: float  # the largest miss, as a share of what its row allows
    rows: np.ndarray  # those that miss by more than that
    size: float  # the 2-norm of all the misses


class Sweeps:
    def __init__(self, A: Matrix) -> None:
        self.A, self.rows = A, frozen_rows(A)
        self.m, self.n = A.shape
        self._threads = min(blas_threads(), A.size // SHARE) if A.size >= 2 * SHARE else 1

    def norms(self, scales: np.ndarray = NONE, b: np.ndarray = NONE) -> tuple[np.ndarray, np.ndarray]:
        """Each row's sum of a_ij^2, or of scales_j a_ij^2; and A'b, or zeros."""
        norms = np.empty(self.m)

        def part(A: Rows, rows: slice) -> np.ndarray:
            Atb = np.zeros(self.n)
            _norms(A, scales, b[rows], norms[rows], Atb)
            return Atb

        return norms, reduce(np.add, self._shared(part))

    def transposed_product(self, y: np.ndarray) -> np.ndarray:
        spend(one_pass(self.A))
        return self.A.T @ y

    def gradient(
        self, x: np.ndarray, b: np.ndarray = NONE, rows: np.ndarray = EVERY_ROW, weights: np.ndarray = NONE
    ) -> tuple[np.ndarray, float]:
        """A'Wr and r'Wr, for r = Ax - b on these rows. `weights` has one entry for each of them."""

        def part(A: Rows, span: slice) -> tuple[np.ndarray, float]:
            g = np.zeros(self.n)
            return g, _gradient(A, b[span], x, rows, weights[span], rows.size or span.stop - span.start, g)[0]

        if rows.size or self._threads == 1:
            return part(self.rows, slice(0, self.m))
        gradients, squares = zip(*self._shared(part), strict=True)
        return reduce(np.add, gradients), sum(squares)

    def misses(
        self, x: np.ndarray, b: np.ndarray, floor: float, tol: float, norms: np.ndarray, length: float = math.inf
    ) -> Misses:
        """Row i allows |max(a_i'x - b_i, floor)| up to tol (|b_i| + |a_i|'|x|), and the rounding in its terms.

        The terms count as at most `length` |a_i|, so that a huge x cannot excuse itself. `norms` are the |a_i|^2.
        """

        def part(A: Rows, span: slice) -> tuple[float, np.ndarray, float]:
            rows = np.empty(span.stop - span.start, np.uint32)
            worst, count, squares = _misses(A, b[span], x, floor, tol, norms[span], length, rows)
            return worst, rows[:count] + np.uint32(span.start), squares

        worst, rows, squares = zip(*self._shared(part), strict=True)
        return Misses(max(worst), np.concatenate(rows), math.sqrt(sum(squares)))

    def _shared(self, work: Callable[[Rows, slice], T]) -> list[T]:
        """Of a stretch of rows for each thread that BLAS may use."""
        A, count = self.rows, self._threads
        if count == 1:
            return [work(A, slice(0, self.m))]

        def stretch(start: int, stop: int) -> T:
            rows = A[start:stop] if isinstance(A, np.ndarray) else A._replace(indptr=A.indptr[start : stop + 1])
            return work(rows, slice(start, stop))

        first, *others = pairwise(self.m * k // count for k in range(count + 1))
        stretch(0, 0)  # compiles it in this thread, whose clock stops for that
        with ThreadPoolExecutor(count - 1) as pool:
            futures = [pool.submit(copy_context().run, stretch, *ends) for ends in others]
            return [stretch(*first), *(future.result() for future in futures)]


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


@Entry
def _misses(
    A: Rows, b: np.ndarray, x: np.ndarray, floor: float, tol: float, norms: np.ndarray, length: float, rows: np.ndarray
) -> tuple[float, int, float, int]:
    worst, count, squares = 0.0, 0, 0.0
    for i in range(b.size):
        product, terms = _terms(A, i, x)
        miss = abs(max(product - b[i], floor))
        if miss > 0:
            counted = min(terms, length * math.sqrt(norms[i])) if terms > 0 else 0.0
            share = miss / (tol * (abs(b[i]) + counted) + ROUNDING * terms)
            worst, squares, rows[count] = max(worst, share), squares + miss * miss, i
            count += share > 1
    return worst, count, squares, multiply_adds_so_far()


def _terms(A: Rows, i: int, x: np.ndarray) -> tuple[float, float]:
    """a_i'x and |a_i|'|x|"""
    raise NotImplementedError


@when(_terms, A=np.ndarray, reorder=True)
def _(A: Rows, i: int, x: np.ndarray) -> tuple[float, float]:
    total = sizes = 0.0
    for j in range(A.shape[1]):
        term = A[i, j] * x[j]
        total, sizes = total + term, sizes + abs(term)
    return total, sizes


@when(_terms, A=CSR)
def _(A: Rows, i: int, x: np.ndarray) -> tuple[float, float]:
    total = sizes = 0.0
    for p in range(A.indptr[i], A.indptr[i + 1]):
        term = A.data[p] * x[A.indices[p]]
        total, sizes = total + term, sizes + abs(term)
    return total, sizes
