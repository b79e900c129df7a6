"""A rule on the residual, for a run that is tested only a few times: no witnesses, and nothing to compile."""

import math

import numpy as np

from ....problems.linalg.csr import product
from ....problems.linalg.scaling import norm
from ....problems.system import System
from ..stopping import Stop
from .intake import Survey
from .monitor import ABSOLUTE, Monitor

ORDINARY = 1e30  # up to this size, and down to its reciprocal, no product in a test overflows or vanishes


def quickest_monitor(system: System, stop: Stop, survey: Survey) -> Monitor:
    rule = stop.rule_for(system)
    if rule == "normal":
        quick = system.kind != "inequalities" and is_ordinary(survey.largest**0.5) and is_ordinary(norm(system.b))
    else:
        quick = rule in ("relative", "absolute", "initial", "max_violation")
    return QuickMonitor(system, stop, survey) if quick else Monitor(system, stop)


def is_ordinary(size: float) -> bool:
    return size == 0 or 1 / ORDINARY < size < ORDINARY


class QuickMonitor(Monitor):
    def __init__(self, system: System, stop: Stop, survey: Survey) -> None:
        self.system, self.tol, self.rule, self.survey = system, stop.tol, stop.rule_for(system), survey
        self.target, self.floor = None, np.array(0.0 if system.kind == "inequalities" else -np.inf)
        self.feasible: np.ndarray | None = None  # an x against which its finder has just checked every row
        self._at_x0 = self._size(system.x0)
        reference = self._denominator()
        self.scale = reference or 1.0
        self.notes = (ABSOLUTE,) if not reference and 0 < self._at_x0 <= stop.tol else ()

    def error(self, x: np.ndarray) -> float:
        if x is self.feasible:
            return 0.0
        return (self._at_x0 if x is self.system.x0 else self._size(x)) / self.scale

    def may_hold(self, residual: float, gradient: float) -> bool:
        """Whether the rule is worth a test, given estimates of |r| and |A'r|."""
        if self.rule == "max_violation":
            residual /= math.sqrt(self.system.b.size)
        return not (gradient if self.rule == "normal" else residual) > self.tol * self.scale

    def _denominator(self) -> float:
        b = self.system.b
        match self.rule:
            case "relative":
                size = norm(b)
                return size if size < math.inf else norm(b[np.isfinite(b)])
            case "normal":
                return self._size(np.zeros_like(self.system.x0))
        return 1.0 if self.rule == "absolute" else self._at_x0

    def _size(self, x: np.ndarray) -> float:
        A, b, is_zero = self.system.A, self.system.b, not np.count_nonzero(x)
        if not is_zero and not np.isfinite(x).all():
            return math.nan
        if self.rule == "normal":
            known = self.survey.Atb if is_zero else None
            return norm(self.survey.sweeps.gradient(x, b)[0] if known is None else known)
        r = np.zeros(b.size) if is_zero else A @ x if isinstance(A, np.ndarray) else product(A, x)
        r -= b
        if self.system.kind == "inequalities":
            np.maximum(r, 0.0, out=r)
        return float(np.abs(r, out=r).max()) if self.rule == "max_violation" else norm(r)
