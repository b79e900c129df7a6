"""What an expert would run in place of `solve(A, b, kind=...)`. None checks its input or pays for a stopping test.

Each returns its wall time to the default rule at `TOL`, or infinity if it has not got there in `limit` seconds.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from time import perf_counter

import numpy as np
from scipy.optimize import minimize
from scipy.sparse.linalg import lsqr

from kaczbench.problems import System
from kaczbench.solvers import solve
from kaczbench.solvers.baselines.cholesky import refinements
from kaczbench.solvers.baselines.lstsq import backslash

TOL = 1e-8
Expert = Callable[[System, float], float]


def passes(s: System, x: np.ndarray) -> bool:
    r = s.A @ x - s.b
    if s.kind == "least_squares":
        return bool(np.linalg.norm(s.A.T @ r) <= TOL * np.linalg.norm(s.A.T @ s.b))
    return bool(np.linalg.norm(np.maximum(r, 0) if s.kind == "inequalities" else r) <= TOL * np.linalg.norm(s.b))


def lbfgs(s: System, limit: float, unit_rows: bool = False) -> float:
    start, A, At, enough = perf_counter(), s.A, s.A.T, TOL * np.linalg.norm(s.b)
    weights = 1.0
    if unit_rows:
        weights = 1 / np.maximum(np.einsum("ij,ij->i", A, A) if isinstance(A, np.ndarray) else (A * A).sum(1), 1e-300)

    def value_and_gradient(x: np.ndarray) -> tuple[float, np.ndarray]:
        r = np.maximum(A @ x - s.b, 0)
        if r @ r <= enough**2 or perf_counter() - start > limit:
            raise StopIteration(r @ r <= enough**2)
        weighted = r * weights if unit_rows else r
        return r @ weighted / 2, At @ weighted

    try:
        options = {"ftol": 0, "gtol": 0, "maxiter": 10**9, "maxfun": 10**9}
        minimize(value_and_gradient, s.x0, jac=True, method="L-BFGS-B", options=options)
    except StopIteration as stop:
        return perf_counter() - start if stop.value else math.inf
    return math.inf


def _stepped(iterates: Callable[[System], Iterator[np.ndarray]], s: System, limit: float) -> float:
    seconds, start = 0.0, perf_counter()
    for x in iterates(s):
        seconds += perf_counter() - start
        if passes(s, x):
            return seconds
        if seconds > limit:
            break
        start = perf_counter()
    return math.inf


def _suppy(name: str, s: System) -> Iterator[np.ndarray]:
    from suppy import feasibility  # pyright: ignore[reportMissingImports]

    filled = slice(None) if isinstance(s.A, np.ndarray) else np.diff(s.A.indptr) > 0  # it divides by the rows' norms
    algorithm, x = getattr(feasibility, name)(s.A[filled], s.b[filled]), s.x0.copy()
    while True:
        yield (x := algorithm.project(x))


def scipy_lsqr(s: System, limit: float) -> float:
    """It is told in advance how many steps it needs."""
    needed = solve(s.A, s.b, "lsqr", kind=s.kind, tol=TOL, max_seconds=2 * limit)
    if needed.status != "converged":
        return math.inf
    start = perf_counter()
    lsqr(s.A, s.b, atol=0, btol=0, conlim=0, iter_lim=needed.iterations)
    return perf_counter() - start


def compiled_lsqr(s: System, limit: float) -> float:
    """Our own, at one pass a step. Its reported time leaves out the checks and the tests."""
    result = solve(s.A, s.b, "lsqr", kind=s.kind, tol=TOL, max_seconds=2 * limit)
    return result.cpu_seconds if result.status == "converged" else math.inf


def lstsq(s: System, limit: float) -> float:
    m, n = s.A.shape
    hopeless = m * n * n > 5e10 * limit
    return math.inf if hopeless else _stepped(lambda s: (backslash(s.A, s.b, s.x0) for _ in [0]), s, limit)


# SupPy's other methods take one row at a time in Python, or have a fixed step.
SUPPY = [partial(_stepped, partial(_suppy, f"{step}LandweberHalfspace")) for step in ("Extrapolated", "AdaptiveStep")]
LINEAR: dict[str, list[Expert]] = {
    "cholesky, SciPy's LSQR or lstsq": [partial(_stepped, lambda s: refinements(s.A, s.b, s.x0)), scipy_lsqr, lstsq],
    "those, or our compiled LSQR": [compiled_lsqr],
}
