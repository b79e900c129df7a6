"""`solve(A, b)` where a factorisation is the right way, beside the call that a user would make. With all threads."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.linalg import spsolve

from kaczbench.solvers import solve
from kaczbench.solvers.baselines.lstsq import backslash

from .speed import Row

TARGET = "<= 1.3"
Rival = Callable[[Any, np.ndarray], Any]
LEAST_SQUARES: dict[str, Rival] = {
    "numpy.linalg.lstsq": lambda A, b: np.linalg.lstsq(A, b, rcond=1e-15)[0],
    "SciPy's gelsy": lambda A, b: scipy.linalg.lstsq(A, b, check_finite=False, lapack_driver="gelsy")[0],  # pyright: ignore
    "LAPACK's QR alone": lambda A, b: backslash(A, b, np.zeros(A.shape[1])),
}


def auto_backslash() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    for n in (300, 1000, 3000):
        yield _row(f"dense {n}x{n}", rng.standard_normal((n, n)), {"numpy.linalg.solve": np.linalg.solve})
    for what, A in {
        "Laplacian on a line of 100,000": _laplacian(100_000, 1),
        "Laplacian on a grid of 300^2": _laplacian(300, 2),
        "Laplacian on a grid of 22^3": _laplacian(22, 3),
        "random sparse 3000x3000": (sp.random_array((3000, 3000), density=0.002, rng=rng) + sp.eye_array(3000)).tocsr(),
    }.items():
        yield _row(what, A, {"spsolve": spsolve})
    for m, n in ((5000, 300), (50_000, 50), (20_000, 500)):
        U, V = (np.linalg.qr(rng.standard_normal((size, n))).Q for size in (m, n))
        A = U * np.logspace(0, -9, n) @ V.T
        yield _row(f"least squares {m}x{n} of condition 1e9", A, LEAST_SQUARES, kind="least_squares")


def _laplacian(side: int, dimensions: int) -> Any:
    A = line = sp.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))  # pyright: ignore
    for _ in range(dimensions - 1):
        A = sp.kronsum(A, line)
    return sp.csr_array(A)


def _row(what: str, A: Any, rivals: dict[str, Rival], **options: Any) -> Row:
    """The calls take turns, and the best time of each counts. Each must find the planted x."""
    x = np.random.default_rng(1).standard_normal(A.shape[1])
    calls = {name: partial(rival, A, A @ x) for name, rival in rivals.items()}
    calls["auto"] = partial(lambda A, b: solve(A, b, **options).x, A, A @ x)
    seconds = dict.fromkeys(calls, np.inf)
    for _ in range(4):
        for name, call in calls.items():
            time.sleep(0.15)  # NumPy and SciPy each have a BLAS, whose threads spin for a while after a call
            start = time.perf_counter()
            found = call()
            seconds[name] = min(seconds[name], time.perf_counter() - start)
            if np.linalg.norm(found - x) > 1e-5 * np.linalg.norm(x):
                raise AssertionError(f"{name} is wrong on {what}")
    best = min(rivals, key=seconds.__getitem__)
    return f"{what}: auto / {best}", seconds["auto"] / seconds[best], TARGET
