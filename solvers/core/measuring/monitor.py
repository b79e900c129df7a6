"""A stopping rule applied to one system."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....problems.linalg.arrays import entries
from ....problems.linalg.scaling import norm, unit
from ....problems.support.errors import InputError
from ....problems.system import System
from ..primitives.rows import rows_of
from ..stopping import FROM_SOLUTION, Stop
from .full_test import compiled_test
from .witnesses import NEXT_TERM, Witnesses, compiled_unfinished

ABSOLUTE = "x0 passes only as the denominator of the rule is 0, which makes tol absolute; rescale A or lower tol"
RETURN = 2**15  # a return from compiled code takes about as long as reading this many entries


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
        m = system.b.size
        self.floor = np.full(m, 0.0 if system.kind == "inequalities" else -np.inf)
        self._A, self._rows, self._r = rows_of(system.A), np.arange(m, dtype=np.uint32), np.zeros(m)
        if self.target is None and self.rule != "normal":
            self._test = compiled_test.specialise(self._A, system.b, system.x0, self.floor, self._rows, self._r, True)
        self.b_unit = unit(norm(system.b)) if self.rule == "normal" else 1.0  # keeps A'r from vanishing
        reference = self._reference()
        self.scale = reference or 1 / self.b_unit
        if not reference and 0 < self.error(system.x0) <= stop.tol:
            self.notes += (ABSOLUTE,)
        self.witnesses = self._no_witnesses()

    def error(self, x: np.ndarray) -> float:
        """The rule's measure at x, by a full test. It is met once this is at most `tol`."""
        ratio = self._norm(x) / self.scale
        return ratio if self.target is None else ratio * ratio

    def gradient(self, x: np.ndarray) -> np.ndarray:
        """A'(Ax - b), in units of `b_unit`."""
        A = self.system.A
        return A.T @ ((A @ x - self.system.b) / self.b_unit)

    def follow(self, floor: np.ndarray) -> None:
        """Clip the residual at a method's own floor, for the witnesses too."""
        self.floor = floor
        self.witnesses = self._no_witnesses()

    def quick_test(self) -> Callable[[np.ndarray], bool]:
        """The witnesses' test, for calls from Python: true only of an x that fails the rule."""
        return partial(compiled_unfinished.specialise(self.witnesses, self.system.x0), self.witnesses)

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
                return self._norm(system.x0)
            case "normal":
                return norm(system.A.T @ (system.b / self.b_unit))
        return 1.0 if self.target is None or self.rule == "distance" else norm(self.target)

    def _norm(self, x: np.ndarray) -> float:
        if self.target is None and self.rule != "normal":
            return self._test(self._A, self.system.b, x, self.floor, self._rows, self._r, self.rule == "max_violation")
        with np.errstate(all="ignore"):
            return norm(self.gradient(x) if self.target is None else x - self.target)

    def _no_witnesses(self) -> Witnesses:
        """Room for them: suspects that cost at most as much as a slab, and slabs that cost less than a renewal."""
        (m, n), stored = self.system.A.shape, entries(self.system.A).size
        if self.target is None:
            b, floor, limit = self.system.b, self.floor, self.scale * self.tol
            per_term, slabs = stored / m, min(max((stored + 2 * RETURN) // (8 * n), 1), 32)
        else:
            b, floor, limit = np.array(self.target), np.full(n, -np.inf), self.scale * self.tol**0.5
            per_term, slabs = 1, 1
        limit = max(limit * (1 + 1e-6), 1e-300)  # a margin for rounding
        weak = 1.0 if self.rule == "max_violation" else min(8 * (per_term + 1) / n, 1.0)
        room = (np.zeros(b.size, np.uint32), np.zeros((slabs, n)), np.zeros((slabs, 2)), np.zeros(NEXT_TERM + 1, int))
        return Witnesses(self._A, b, floor, self.target is not None, float(limit), weak, *room)
