"""The direct stages for equations and least squares: a factorisation, and refinement with it."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.linalg import splu

from ...problems.linalg import spectrum
from ...problems.linalg.arrays import by_rows
from ...problems.linalg.csr import product
from ...problems.linalg.scaling import norm
from ...problems.linalg.work import one_pass, spend
from ..baselines.direct import EPSILON
from ..baselines.gram_factor import Inverse, billed, dense_inverse, envelope, sparse_inverse
from ..baselines.lstsq import householder
from ..core.primitives.rows import reciprocal
from ..core.primitives.sweeps import NONE
from . import gram, prices
from .accuracy import MARGIN, SINGULAR, Condition, Fit, Solution, Solved, is_enough, probe, relative, rounding
from .job import Job

lapack: Any = scipy.linalg.lapack
Step = Callable[[np.ndarray, np.ndarray], tuple[Fit, np.ndarray]]  # of x and b: the fit there, and a correction
SQUARABLE = 2e6  # the largest condition number at which refinement surely makes up for squaring it


class Plan(NamedTuple):
    """The stages that follow the iteration. The price is that of the first, and infinite if it cannot be afforded."""

    price: float
    stages: tuple[Callable[[], None], ...] = ()


def dense_plan(job: Job) -> Plan:
    if job.m == job.n and job.is_dense:
        return Plan(qr_price(job), (lambda: _lu(job), lambda: _qr(job))) if qr_price(job) < math.inf else Plan(math.inf)
    price = cholesky_price(job)
    return Plan(price, (lambda: _cholesky(job), lambda: _qr(job))) if price < math.inf else Plan(price)


def banded_plan(job: Job) -> Plan:
    """For a sparse square matrix, from its profile as it stands, which takes no analysis."""
    if job.is_dense or job.m != job.n or not np.all(job.norms):
        return Plan(math.inf)
    rows, ends = np.arange(job.m), job.A.indptr
    widths = np.maximum(rows - job.A.indices[ends[:-1]], job.A.indices[ends[1:] - 1] - rows).astype(float)
    price = 20 * prices.CALL + 400 * job.n + 0.05 * float(widths @ widths)
    stages = (lambda: _sparse_lu(job), lambda: _run(sparse_plan(job).stages[1:] or dense_plan(job).stages))
    return Plan(price, stages) if job.affords(widths.sum(), price) else Plan(math.inf)


def _run(stages: tuple[Callable[[], None], ...]) -> None:
    for stage in stages:
        stage()


def sparse_plan(job: Job) -> Plan:
    tall = job.A if job.m >= job.n else job.A.T.tocsr()
    G = tall.T @ tall
    spend(float(np.square(np.diff(tall.indptr), dtype=float).sum()))
    widths = envelope(G) if G.nnz else np.zeros(0)
    price = 30 * prices.CALL + 1000 * G.shape[0] + 0.3 * float(widths @ widths)
    if not job.affords(widths.sum(), price):
        return Plan(math.inf)
    last = [lambda: _augmented(job), lambda: _qr(job)]
    last = last[::-1] if qr_price(job) < 1e9 else last  # only QR tells a singular matrix for sure
    return Plan(price, (lambda: _sparse_lu(job), lambda: _probed_gram(job, lambda: sparse_inverse(G)), *last))


def analysis_price(job: Job) -> float:
    """Of finding out whether the Gram matrix has a sparse factor."""
    if job.is_dense:
        return math.inf
    lengths = np.diff(job.A.indptr) if job.m >= job.n else np.bincount(job.A.indices)
    products = float(np.square(lengths, dtype=float).sum())
    price = 40 * prices.CALL + 30 * products + 300 * min(job.m, job.n)
    return price if job.affords(2 * min(products, min(job.m, job.n) ** 2), price) else math.inf


def cholesky_price(job: Job) -> float:
    if job.m >= job.n:
        price = gram.price(job.A, job.m)
    else:
        price = prices.cholesky(job.m) + (prices.dense_gram(job.n, job.m) if job.is_dense else analysis_price(job) / 5)
    return price if job.affords(2 * min(job.m, job.n) ** 2, price) else math.inf


def qr_price(job: Job) -> float:
    price = prices.qr(job.m, job.n)
    return price if job.affords(job.m * job.n + 3 * min(job.m, job.n) ** 2, price) else math.inf


def sample_price(job: Job) -> float:
    count = gram.sample_size(job.A, 2)
    price = gram.price(job.A, count) + 3 * (prices.CALL + count * prices.row(job.A)) + 4 * prices.CALL
    return price if 2 * count <= job.m and job.affords(2 * job.n**2, price) else math.inf


def sampled_rows(job: Job) -> None:
    """Consistent equations are settled by any rows that span the others. All rows must then hold to rounding."""
    job.begin("Cholesky on sampled rows")
    rows = gram.sample(job.A, 2)
    weights = reciprocal(job.norms[rows])
    G = gram.gram(job.sweeps, rows, weights)
    if not G.diagonal().all() or not (factor := _scaled_cholesky(G)):
        return
    inverse, condition = factor
    x, size, squares = job.x0, 0.0, math.inf
    for _ in range(4):  # each step divides the error by 1 / (eps condition^2)
        g, squares = job.sweeps.gradient(x, job.b, rows, weights)
        x = x - (d := inverse(g))
        size = norm(condition.scales * x)
        if norm(condition.scales * d) * condition.number**2 <= 1e-3 * size:
            break
    if not math.sqrt(squares) <= 1e-5 * size:
        return  # even these rows contradict each other
    job.offer(x)
    misses = job.sweeps.misses(x, job.b, -np.inf, 1.0, job.norms)
    fit, error = Fit(x, misses.size), max(misses.worst, EPSILON) * condition.number * size
    is_right = misses.worst <= SINGULAR or max(relative(error, fit, condition.scales)) <= MARGIN * job.tol
    if job.judges and is_right and misses.worst <= job.tol and fit.residual <= job.tol * job.b_size:
        raise Solved(Solution(fit, condition, error, None, consistent=True))
    job.adopt(x)


def _settle(job: Job, step: Step, condition: Condition | None, nearest: bool = True) -> None:
    """Refine until the correction is negligible, or no longer shrinks. The last one estimates the error."""
    if condition is None:
        return
    scales, fit, change = condition.scales, Fit(job.x0, math.inf), math.inf
    for fit, change in _refined(step, job.x0, job.b, scales, job.offer):
        may_end = job.judges and fit.x is not job.x0
        if may_end and max(relative(change, fit, scales)) <= job.tol and is_enough(job, fit, change):
            break
    noise = rounding(fit, condition)
    if change <= 100 * noise or relative(change, fit, scales)[0] <= job.tol:

        def pseudoinverse(y: np.ndarray) -> np.ndarray:
            return step(np.zeros(job.n), y)[1]

        raise Solved(Solution(fit, condition, max(change, noise), pseudoinverse, nearest))
    job.adopt(fit.x)


def _refined(
    step: Step, x: np.ndarray, b: np.ndarray, scales: np.ndarray, show: Callable[[np.ndarray], object] = id
) -> Iterator[tuple[Fit, float]]:
    """Each iterate, with the size of its correction, as long as that shrinks."""
    before = math.inf
    for _ in range(60):
        fit, d = step(x, b)
        yield fit, (size := norm(scales * d))
        if not 0 < size < 0.7 * before:
            return
        show(x := x + d)
        before = size


def _probed(job: Job, step: Step) -> Condition | None:
    scales = _scales(job)
    return probe(job, lambda z: (fit for fit, _ in _refined(step, z, NONE, scales)), scales)


def _scales(job: Job) -> np.ndarray:
    """Of the columns. Those of a wide matrix share one, as to scale them would change which solution is nearest."""
    return job.column_norms if job.m >= job.n else np.full(job.n, math.sqrt(job.norms.max()) or 1.0)


def _by_residual(job: Job, pseudoinverse: Inverse) -> Step:
    def step(x: np.ndarray, b: np.ndarray) -> tuple[Fit, np.ndarray]:
        r = b if b.size else np.zeros(job.m)
        if np.count_nonzero(x):
            spend(one_pass(job.A))
            r = r - (job.A @ x if job.is_dense else product(job.A, x))
        return Fit(x, norm(r)), pseudoinverse(r)

    return step


def _by_gram(job: Job, inverse: Inverse) -> Step:
    """`inverse` is that of the smaller of A'A and AA'."""

    def step(x: np.ndarray, b: np.ndarray) -> tuple[Fit, np.ndarray]:
        g, residual = job.gradient(x, b)
        return Fit(x, residual, norm(g)), -inverse(g)

    return step if job.m >= job.n else _by_residual(job, lambda r: job.sweeps.transposed_product(inverse(r)))


def _cholesky(job: Job) -> None:
    job.begin("Cholesky")
    G = gram.gram(job.sweeps) if job.m >= job.n else spectrum.gram(job.A)
    if factor := _scaled_cholesky(G):
        inverse, condition = factor
        _settle(job, _by_gram(job, inverse), condition if job.m >= job.n else condition._replace(scales=_scales(job)))
    elif qr_price(job) > 200 * job.sweep_price:  # it may only be singular
        _probed_gram(job, lambda: dense_inverse(G, max(job.m, job.n)))


def _scaled_cholesky(G: np.ndarray) -> tuple[Inverse, Condition] | None:
    """Of the upper triangle of G, unless that is too ill-conditioned. An empty column is left alone."""
    scales = np.sqrt(gram.positive(G.diagonal()))
    scaled = G / scales
    scaled /= scales[:, None]
    np.fill_diagonal(scaled, 1.0)
    L, failed = lapack.dpotrf(scaled.T, lower=True, clean=False, overwrite_a=True)
    spend((failed or len(G)) ** 3 / 6)
    if failed or not (reciprocal_norm := lapack.dpocon(L, 1.0, uplo="L")[0]) > SQUARABLE**-2:
        return None

    def inverse(g: np.ndarray) -> np.ndarray:
        spend(L.size)
        return lapack.dpotrs(L, g / scales, lower=True)[0] / scales

    return inverse, Condition(reciprocal_norm**-0.5, scales)


def _probed_gram(job: Job, invert: Callable[[], Inverse]) -> None:
    job.begin("Cholesky")
    step = _by_gram(job, invert())
    _settle(job, step, _probed(job, step))


def _lu(job: Job) -> None:
    """It factors A', which is in LAPACK's order already."""
    job.begin("LU")
    scales = job.column_norms
    LU, pivots, singular = lapack.dgetrf((job.A * (1 / scales)).T, overwrite_a=True)
    spend(job.n**3 / 3)
    if not singular:
        _if_regular(job, lambda r: lapack.dgetrs(LU, pivots, r, trans=1)[0] / scales, LU.size)


def _sparse_lu(job: Job) -> None:
    if job.m == job.n:
        job.begin("sparse LU")
        if LU := _superlu(job, sp.csc_array(job.A)):
            _if_regular(job, LU.solve, LU.nnz)


def _if_regular(job: Job, inverse: Inverse, multiply_adds: float) -> None:
    step = _by_residual(job, billed(inverse, multiply_adds))
    if (condition := _probed(job, step)) and not condition.singular:
        _settle(job, step, condition)


def _superlu(job: Job, M: Any) -> Any:
    try:
        LU: Any = splu(M)
    except RuntimeError:  # exactly singular
        return None
    if job.judges:  # to read the factors for their count would take a tenth as long as to make them
        job.task.counted = False
    else:
        spend(float(np.bincount(LU.U.indices, minlength=M.shape[0]) @ np.diff(LU.L.indptr)))
    return LU


def _augmented(job: Job) -> None:
    """Sparse LU of [aI A; A' -cI], which for a tiny a and c does not square the condition number (Björck 1967)."""
    job.begin("sparse LU of the augmented system")
    scales = _scales(job)
    A, (a, c) = job.A @ sp.diags_array(1 / scales), (1e-12, 1e-17) if job.m >= job.n else (1e-17, 1e-12)
    if LU := _superlu(
        job, sp.block_array([[a * sp.eye_array(job.m), A], [A.T, -c * sp.eye_array(job.n)]], format="csc")
    ):

        def pseudoinverse(r: np.ndarray) -> np.ndarray:
            spend(LU.nnz)
            return LU.solve(np.append(r, np.zeros(job.n)))[job.m :] / scales

        step = _by_residual(job, pseudoinverse)
        if condition := _probed(job, step):
            _settle(job, step, condition, nearest=not condition.singular)


def _qr(job: Job) -> None:
    """Of T, which is A or A' so that it is tall, with its columns scaled. An SVD of R follows if that is singular."""
    if qr_price(job) == math.inf:
        return
    job.begin("QR")
    tall, order = job.m >= job.n, min(job.m, job.n)
    T, scales = (job.A, job.column_norms) if tall else (job.A.T, np.sqrt(gram.positive(job.norms)))
    copy = by_rows(T.T).T if job.is_dense else T.toarray(order="F")
    copy /= scales
    QR, reflectors = householder(copy)
    inverse, transposed_inverse, number, singular = _triangular(np.triu(QR[:order]), scales)

    def pseudoinverse(r: np.ndarray) -> np.ndarray:
        spend(2 * QR.size)
        if tall:
            return inverse(lapack.dgemqrt(QR, reflectors, r[:, None], trans="T")[0][:order, 0])
        padded = np.append(transposed_inverse(r), np.zeros(job.n - order))
        return lapack.dgemqrt(QR, reflectors, padded[:, None])[0][:, 0]

    _settle(job, _by_residual(job, pseudoinverse), Condition(number, _scales(job), singular))


def _triangular(R: np.ndarray, scales: np.ndarray) -> tuple[Inverse, Inverse, float, bool]:
    """The pseudoinverse of R diag(scales), and its transpose; the condition number of R, and whether it is singular."""
    R = np.asfortranarray(R)
    if (reciprocal_condition := lapack.dtrcon(R)[0]) > SINGULAR:
        number = 1 / (reciprocal_condition * lapack.dlange("1", R))
        return (
            lambda c: lapack.dtrtrs(R, c)[0] / scales,
            lambda r: lapack.dtrtrs(R, r / scales, trans=1)[0],
            number,
            False,
        )
    U, sigma, Vt = scipy.linalg.svd(R, check_finite=False)
    rank = int(np.count_nonzero(sigma > SINGULAR * sigma[0]))
    null = np.linalg.qr(Vt[rank:].T / scales[:, None]).Q
    P = (Vt[:rank].T / sigma[:rank] / scales[:, None]) @ U[:, :rank].T
    P -= null @ (null.T @ P)
    spend(15 * len(R) ** 3)
    return lambda c: P @ c, lambda r: r @ P, 1 / sigma[rank - 1] if rank else 1.0, rank < len(R)
