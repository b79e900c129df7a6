"""A stopping rule applied to one system."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...problems.errors import InputError
from ...problems.scaling import norm, unit
from ...problems.system import System, entries
from .rows import rows_of
from .stopping import FROM_SOLUTION, Stop
from .witnesses import Witnesses, compiled_test, compiled_unfinished

ABSOLUTE = "x0 passes only as the denominator of the rule is 0, which makes tol absolute; rescale A or lower tol"


class Monitor:
    """`floor` is where the residual is clipped: 0 for an inequality and -inf for an equation.

    A method with more to satisfy, such as Hildreth's, may replace it with an array that it keeps up to date.
    """

    def __init__(self, system: System, stop: Stop) -> None:
        self.system, self.tol, self.rule = system, stop.tol, stop.rule_for(system)
        if self.rule == "normal" and system.kind == "inequalities":
            raise InputError("stop.rule=normal is for equations and least squares, not inequalities")
        self.notes: tuple[str, ...] = ()
        self.target = self._target()  # what x is compared with, or None for a rule on the residual
        m, n = system.A.shape
        self.floor = np.full(m, 0.0 if system.kind == "inequalities" else -np.inf)
        self._rows, self._r = np.arange(m, dtype=np.uint32), np.zeros(m)
        self.witnesses = Witnesses(
            rows_of(system.A), system.b, self._rows.copy(), np.zeros(2, int), np.zeros((1, n)), np.zeros(1), 0.0
        )
        self._test = compiled_test.specialise(self.witnesses, system.x0, self.floor, self._rows, self._r, True, True)
        self._b_unit = unit(norm(system.b)) if self.rule == "normal" else 1.0  # keeps A'r from vanishing
        reference = self._reference()
        self._scale = reference or 1 / self._b_unit
        if not reference and 0 < self.error(system.x0) <= stop.tol:
            self.notes += (ABSOLUTE,)
        limit = self._scale * (stop.tol if self.target is None else np.sqrt(stop.tol))
        self.witnesses = self.witnesses._replace(limit=float(limit * (1 + 1e-6)))  # a margin for rounding

    def error(self, x: np.ndarray, renew: bool = False) -> float:
        """The rule's measure at x, by a full test. It is met once this is at most `tol`."""
        ratio = self._norm(x, renew) / self._scale
        return ratio if self.target is None else ratio * ratio

    def quick_test(self) -> Callable[[np.ndarray], bool]:
        """The witnesses' test, for calls from Python: true only of an x that fails the rule."""
        return partial(compiled_unfinished.specialise(self.witnesses, self.system.x0), self.witnesses)

    def witness_entries(self) -> float:
        """How many numbers the witnesses have read since their renewal, besides one row and one tangent a step."""
        A = self.system.A
        return int(self.witnesses.span[0]) * entries(A).size / A.shape[0]

    def is_another_solution(self, x: np.ndarray) -> bool:
        """Under `rse`, whether x differs from x* by a null vector of A."""
        if self.rule not in FROM_SOLUTION or self.system.kind == "inequalities":
            return False
        A, difference = self.system.A, x - self.target
        return norm(A @ (difference / unit(norm(difference)))) <= 1e-10 * norm(entries(A))

    def _target(self) -> np.ndarray | None:
        system = self.system
        if self.rule in FROM_SOLUTION:
            if (reference := system.reference()) is None:
                raise InputError(f"stop.rule={self.rule} needs a known solution of inequalities, and there is none")
            self.notes = reference.notes
            return reference.x
        if self.rule == "truth":
            if system.truth is None and system.solution is None:
                raise InputError("stop.rule=truth needs the true signal, and this problem has none")
            return system.solution if system.truth is None else system.truth
        return None

    def _reference(self) -> float:
        system = self.system
        match self.rule:
            case "relative":
                return norm(system.b[np.isfinite(system.b)])
            case "initial" | "max_violation":
                return self._norm(system.x0, False)
            case "normal":
                return norm(system.A.T @ (system.b / self._b_unit))
        return 1.0 if self.target is None or self.rule == "distance" else norm(self.target)

    def _norm(self, x: np.ndarray, renew: bool) -> float:
        w, A = self.witnesses, self.system.A
        if self.target is None and self.rule != "normal":
            return self._test(w, x, self.floor, self._rows, self._r, self.rule == "max_violation", renew)
        with np.errstate(all="ignore"):
            r = A.T @ ((A @ x - self.system.b) / self._b_unit) if self.target is None else x - self.target
            size = norm(r)
            if renew and size > 0:
                w.slope[0] = A.T @ (A @ (r / size)) / self._b_unit if self.target is None else r / size
                w.offset[0] = w.slope[0] @ x - size
        return size
