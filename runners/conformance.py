"""`kaczbench check`: whether a solver keeps the rules that make a comparison fair."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..problems.support.parameters import bind
from ..problems.support.plugins import describe
from ..solvers import Result, solve
from ..solvers.api import as_method
from ..solvers.core.method import Method
from ..solvers.core.protection import WRITES
from ..solvers.core.user_code import UNCOMPILED, CannotCompile

TOL, MAX_SECONDS = 1e-6, 20


class OutOfTime(Exception):
    """Every other check would wait as long again."""


class Checks:
    """Each public method is a check. It returns what is wrong, or nothing."""

    def __init__(self, method: Method) -> None:
        rng = np.random.default_rng(0)
        self.method = method
        self.notes: list[str] = []  # of all runs so far
        self.A = rng.standard_normal((300, 20)) * (rng.random((300, 20)) < 0.6)
        self.x = rng.standard_normal(20)
        self.b = self.A @ self.x

    def _solve(self, A: Any = None, b: Any = None, **options: Any) -> Result:
        A, b = (self.A.copy() if A is None else A), (self.b.copy() if b is None else b)
        result = solve(A, b, self.method, **{"tol": TOL, "max_seconds": MAX_SECONDS, **options})
        self.notes += result.notes
        if result.status == "timeout":
            raise OutOfTime(result.message)
        return result

    def _unsolved(self, result: Result) -> str | None:
        if result.status != "converged":
            return f"status {result.status} after {result.iterations} iterations: {result.message}"
        distance = np.linalg.norm(result.x - self.x) / np.linalg.norm(self.x)  # this system has one solution
        return f"it stopped at a relative distance {distance:.2g} from the solution" if distance > 1e-3 else None

    def solves_a_dense_system(self) -> str | None:
        return self._unsolved(self._solve())

    def solves_a_sparse_system(self) -> str | None:
        try:
            return self._unsolved(self._solve(sp.csr_array(self.A)))
        except CannotCompile as error:  # no reason to skip the other checks, which are dense
            return str(error)

    def repeats_itself_given_the_seed(self) -> str | None:
        first, second = (self._solve(seed=1, max_iter=30).x for _ in range(2))
        return (
            None
            if np.array_equal(first, second, equal_nan=True)
            else "draw from the rng argument alone, and keep no global state"
        )

    def leaves_the_system_unchanged(self) -> str | None:
        return "it writes into A or b" if any(WRITES in note for note in self._solve(max_iter=30).notes) else None

    def is_compiled(self) -> str | None:
        """Only for compile=True, which falls back to NumPy where it must."""
        return "; ".join(dict.fromkeys(note for note in self.notes if UNCOMPILED in note)) or None

    def starts_from_x0(self) -> str | None:
        if self.method.style == "library":
            return None
        near, far = (self._solve(x0=self.x + shift, max_iter=1, tol=0).x for shift in (1e-6, 10.0))
        return "its first step does not depend on x" if np.allclose(near, far) else None

    def allows_zero_rows(self) -> str | None:
        A, b = self.A.copy(), self.b.copy()
        A[::10], b[::10] = 0, 0
        return self._unsolved(self._solve(A, b))

    def allows_its_whole_kind_of_problem(self) -> str | None:
        """Infinite bounds for inequalities, and an inconsistent b for least squares."""
        b = self.b.copy()
        if self.method.solves == "inequalities":
            b[::10] = np.inf
        elif self.method.solves == "least_squares":
            b += np.linalg.qr(self.A, mode="complete").Q[:, -1]
        return self._unsolved(self._solve(b=b))


def findings(solver: str) -> Iterator[tuple[str, str | None]]:
    """Each check's description, with what is wrong if it fails."""
    method = as_method(solver)
    bind(method.name, method.setup, {})  # every parameter needs a default
    checks = Checks(method)
    for name in (name for name in vars(Checks) if not name.startswith("_")):
        if name == "is_compiled" and method.style != "translated":
            continue
        check: Callable[[], str | None] = getattr(checks, name)
        try:
            yield name.replace("_", " "), check()
        except (OutOfTime, CannotCompile) as error:
            yield name.replace("_", " "), f"{error}; the later checks were not made"
            return
        except (Exception, SystemExit) as error:
            yield name.replace("_", " "), describe(error)
