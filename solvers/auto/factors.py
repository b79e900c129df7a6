"""The direct stages. Each finds the solution that is nearest to x0."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu

from ...problems.linalg import spectrum
from ...problems.linalg.scaling import norm
from ...problems.linalg.work import spend
from ..baselines.direct import EPSILON
from ..baselines.gram_factor import Inverse, dense_inverse, envelope, sparse_inverse
from ..baselines.lstsq import backslash
from ..core.primitives.rows import first_residual, reciprocal
from . import gram, prices
from .gradients import gradient_at
from .job import Job
from .proofs import refute_equations


class Plan(NamedTuple):
    """A way to invert the smaller of A'A and AA'. The price is infinite if it cannot be afforded."""

    price: float
    invert: Callable[[], Inverse]
    is_sparse: bool = False


def dense_plan(job: Job) -> Plan:
    order, length = sorted(job.A.shape)
    if job.m >= job.n:
        price, form = gram.price(job.A, job.m), lambda: gram.gram(job.sweeps)
    else:
        forming = prices.dense_gram(length, order) if job.is_dense else analysis_price(job) / 5
        price, form = forming + prices.cholesky(order), lambda: spectrum.gram(job.A)
    return Plan(price if job.affords(2 * order**2, price) else math.inf, lambda: dense_inverse(form(), length))


def analysis_price(job: Job) -> float:
    """Of finding out whether the Gram matrix has a sparse factor."""
    if job.is_dense:
        return math.inf
    lengths = np.diff(job.A.indptr) if job.m >= job.n else np.bincount(job.A.indices)
    products = float(np.square(lengths, dtype=float).sum())
    price = 40 * prices.CALL + 30 * products + 300 * min(job.m, job.n)
    return price if job.affords(2 * min(products, min(job.m, job.n) ** 2), price) else math.inf


def sparse_plan(job: Job) -> Plan:
    tall = job.A if job.m >= job.n else job.A.T.tocsr()
    G = tall.T @ tall
    spend(float(np.square(np.diff(tall.indptr), dtype=float).sum()))
    widths = envelope(G) if G.nnz else np.zeros(0)
    price = 30 * prices.CALL + 1000 * G.shape[0] + 0.3 * float(widths @ widths)
    return Plan(price if job.affords(widths.sum(), price) else math.inf, lambda: sparse_inverse(G), is_sparse=True)


def direct(job: Job, plan: Plan) -> None:
    """The normal equations come first, unless A is square and its LU costs no more."""
    if job.m == job.n and plan.is_sparse:
        _sparse_lu(job)
    if not (job.m == job.n and job.is_dense):
        cholesky(job, plan)
    _lapack(job)


def cholesky(job: Job, plan: Plan) -> None:
    """Solve the normal equations, and refine while the corrections shrink."""
    if plan.price == math.inf:
        return
    job.begin("Cholesky")
    inverse, x, last = plan.invert(), job.x0, math.inf

    def pseudoinverse(y: np.ndarray) -> np.ndarray:
        At = job.sweeps.transposed_product
        return inverse(At(y)) if job.m >= job.n else At(inverse(y))

    while last > EPSILON * norm(x):
        d = -inverse(gradient_at(job, x)[0]) if job.m >= job.n else pseudoinverse(_shortfall(job, x))
        if not norm(d) < 0.7 * last:
            break
        x, last = x + d, norm(d)
        job.offer(x)
    job.adopt(x)
    refute_equations(job, pseudoinverse)


def _shortfall(job: Job, x: np.ndarray) -> np.ndarray:
    """What Ax should change by. An inequality that holds is left as it is."""
    r = first_residual(job.A, job.b, x)
    return np.minimum(r, 0.0) if job.kind == "inequalities" else r


def sample_price(job: Job) -> float:
    count = gram.sample_size(job.A, 2)
    price = gram.price(job.A, count) + 3 * (prices.CALL + count * prices.row(job.A)) + 4 * prices.CALL
    return price if 2 * count <= job.m and job.affords(2 * job.n**2, price) else math.inf


def cholesky_of_a_sample(job: Job) -> None:
    """Consistent equations are settled by any rows that span the others."""
    job.begin("Cholesky on sampled rows")
    rows = gram.sample(job.A, 2)
    weights = reciprocal(job.norms[rows])
    inverse, x = dense_inverse(gram.gram(job.sweeps, rows, weights), rows.size), job.x0
    g, squares = job.sweeps.gradient(x, job.b, rows, weights)
    enough = (0.01 * job.reduction) ** 2 * squares
    while squares > enough:
        y = x - inverse(g)
        g, left = job.sweeps.gradient(y, job.b, rows, weights)
        if not left < 1e-3 * squares:
            break
        x, squares = y, left
    if x is not job.x0:
        job.offer(x)
        job.adopt(x)


def lapack_price(job: Job) -> float:
    price = prices.qr(job.m, job.n)
    return price if job.affords(job.m * job.n + min(job.m, job.n) ** 2, price) else math.inf


def _lapack(job: Job) -> None:
    """LAPACK's LU or QR, which do not square the condition number."""
    if lapack_price(job) == math.inf:
        return
    job.begin("lstsq")
    job.offer(x := backslash(job.A, job.b, job.x0))
    job.adopt(x)
    refute_equations(job, lambda y: backslash(job.A, y, np.zeros(job.n)))


def _sparse_lu(job: Job) -> None:
    """For a square matrix that is regular."""
    job.begin("sparse LU")
    try:
        LU: Any = splu(sp.csc_array(job.A))
    except RuntimeError:  # exactly singular
        return
    U = LU.U
    spend(float(np.bincount(U.indices) @ np.diff(LU.L.indptr)) + LU.nnz)
    pivots = np.abs(U.diagonal())
    if pivots.min() > job.n * EPSILON * pivots.max():
        job.offer(x := LU.solve(job.b))
        job.adopt(x)
