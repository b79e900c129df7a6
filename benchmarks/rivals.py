"""GRK and the direct baselines against what their user would write in NumPy and SciPy. Set-up is included."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sp

from kaczbench.problems import System, load
from kaczbench.solvers import InputError, solve, squared_row_norms

from .speed import Row, seconds, system

Update = Callable[[np.ndarray, np.ndarray, int, float], Any]  # the new r, of r, the new x, the row and the step


def recomputed(A: Any, b: np.ndarray) -> Update:
    return lambda r, x, i, t: np.subtract(b, A @ x, out=r)


def stored(A: Any, b: np.ndarray) -> Update:
    G = A @ A.T
    add_row = _row_adder(G.toarray() if sp.issparse(G) and 8 * G.nnz > b.size**2 else G)
    return lambda r, x, i, t: add_row(r, i, -t)


def _row_adder(M: Any) -> Callable[[np.ndarray, int, float], Any]:
    """(y, i, t) -> y += t M[i], by the quickest means for the layout."""
    if isinstance(M, np.ndarray):
        axpy: Any = scipy.linalg.get_blas_funcs("axpy")
        return lambda y, i, t: axpy(M[i], y, a=t)
    data, indices, starts = M.data, M.indices.astype(np.intp), M.indptr.tolist()

    def add(y: np.ndarray, i: int, t: float) -> None:
        row = slice(starts[i], starts[i + 1])
        y[indices[row]] += t * data[row]

    return add


def numpy_grk(A: Any, b: np.ndarray, form: Callable[[Any, np.ndarray], Update], steps: int) -> np.ndarray:
    """With no stopping test, as in `cpu_seconds`."""
    w, update, add_row = squared_row_norms(A), form(A, b), _row_adder(A)
    inverse, frobenius, x, r = 1 / w, w.sum(), np.zeros(A.shape[1]), b.copy()
    for u in np.random.default_rng(0).random(steps).tolist():
        squares = r * r
        d = squares * inverse
        U = (d >= (d[d.argmax()] + r.dot(r) / frobenius) / 2).nonzero()[0]
        sums = squares[U].cumsum()
        i = U[sums.searchsorted(u * sums[-1])]
        t: Any = r[i] * inverse[i]
        add_row(x, i, t)
        update(r, x, i, t)
    return x


def _systems() -> Iterator[tuple[str, System, float]]:
    for m, n in ((1000, 50), (5000, 300), (2000, 500), (50, 1000), (500, 5000)):
        yield f"gaussian {m}x{n}", system("gaussian", m, n, "consistent"), 1e-6
    yield "gaussian 3000x200, RSE 1e-14", system("gaussian", 3000, 200, "consistent"), 1e-14  # just past the switch
    for m, n, density in ((5000, 300, 0.035), (300, 5000, 0.035), (20_000, 2000, 0.005)):
        yield f"sparse {m}x{n}", system("sparse", m, n, "consistent", density=density), 1e-6
    try:
        yield "ash958", load("suitesparse/ash958", rhs="consistent"), 1e-6
    except InputError as missing:
        print(missing, file=sys.stderr)


def grk() -> Iterator[Row]:
    """To RSE 1e-6. The NumPy forms take as many steps as ours."""
    for what, problem, tol in _systems():
        A, b = problem.A, problem.b
        ours = partial(solve, A, b, "grk", stop="rse", solution=problem.nearest_solution(), tol=tol)
        first = ours()
        repeats = 15 if first.cpu_seconds < 0.005 else 3
        for form in (recomputed, stored):
            theirs = partial(numpy_grk, A, b, form, first.iterations)
            ratio = median(seconds(theirs) / ours().cpu_seconds for _ in range(repeats))
            yield f"{what}: NumPy's GRK, {form.__name__} / cpu_seconds", ratio, ">= 10" if what == "ash958" else ">= 1"
            ratio = median(seconds(theirs) / seconds(ours) for _ in range(repeats // 3))
            yield f"{what}: the same / the whole of solve()", ratio, ""


def _normal_equations(A: Any, b: np.ndarray) -> np.ndarray:
    G = A.T @ A
    factor = scipy.linalg.cho_factor(G.toarray() if sp.issparse(G) else G, check_finite=False)
    return scipy.linalg.cho_solve(factor, A.T @ b, check_finite=False)


def direct() -> Iterator[Row]:
    for family, m, n in (("gaussian", 2000, 50), ("gaussian", 5000, 300), ("sparse", 50_000, 200)):
        problem = system(family, m, n, "inconsistent")
        A, b = problem.A, problem.b
        dense = A.toarray() if sp.issparse(A) else A
        for name, what, theirs in (
            (
                "lstsq",
                "SciPy's gelsy",
                partial(scipy.linalg.lstsq, dense, b, check_finite=False, lapack_driver="gelsy"),
            ),
            ("cholesky", "cho_factor and cho_solve", partial(_normal_equations, A, b)),
        ):
            ratio = median(solve(A, b, name).cpu_seconds / seconds(theirs) for _ in range(5))
            yield f"{family} {m}x{n}: {name} / {what}", ratio, ""
