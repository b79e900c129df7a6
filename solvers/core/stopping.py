"""When a run ends: the settings, and each stopping rule as it applies to a system."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ...problems.linalg.csr import product
from ...problems.linalg.scaling import norm, unit
from ...problems.support.errors import InputError
from ...problems.support.parameters import Count, NonNegative, Positive, bind
from ...problems.system import System
from .clock import wall

Rule = Literal["auto", "relative", "absolute", "initial", "max_violation", "normal", "rse", "truth", "distance"]
FROM_SOLUTION = ("rse", "distance")  # the rules that measure from x*


@dataclass(frozen=True, kw_only=True)
class Stop:
    """When a run ends. docs/configuration.md defines the rules."""

    rule: Rule = "auto"
    tol: NonNegative = 1e-8
    max_iter: Count | None = None  # None: max(2e6, 200 max(m, n))
    max_seconds: Positive | None = 60.0

    @classmethod
    def of(cls, **given: object) -> "Stop":
        return cls(**bind("stop", cls, given))

    def rule_for(self, system: System) -> Rule:
        if self.rule != "auto":
            return self.rule
        return "normal" if system.kind == "least_squares" else "relative"

    def iteration_cap(self, system: System) -> int:
        return self.max_iter or max(2_000_000, 200 * max(system.A.shape))


class Limits:
    """The iterations and the time that one run may take."""

    def __init__(self, system: System, stop: Stop) -> None:
        self.iterations, self.seconds = stop.iteration_cap(system), stop.max_seconds or math.inf
        self.start()

    def start(self, seconds_spent: float = 0.0) -> None:
        self._deadline = wall() + self.seconds - seconds_spent

    def seconds_left(self) -> float:
        return max(self._deadline - wall(), 0.0)


class Criterion:
    """A rule on one system. Each is the norm of a vector of `terms`, over a `scale`; those on x square that."""

    def __init__(self, system: System, stop: Stop) -> None:
        self.system, self.tol, self.rule = system, stop.tol, stop.rule_for(system)
        if self.rule == "normal" and system.kind == "inequalities":
            raise InputError("stop.rule=normal is for equations and least squares, not inequalities")
        self.notes: tuple[str, ...] = ()
        self.target = self._target()  # what x is compared with, or None for a rule on the residual
        self.floor: float | np.ndarray = 0.0 if system.kind == "inequalities" else -np.inf  # of the residual
        self.b_unit = unit(norm(system.b)) if self.rule == "normal" else 1.0  # keeps A'r from vanishing

    def tighten(self, floor: np.ndarray) -> None:
        """Clip the residual of inequalities at a method's own floor, and not at 0. That can only add to its norm."""
        if self.system.kind == "inequalities":
            _ = self.first_error  # which fixes the scale
            self.floor = floor

    def error(self, x: np.ndarray) -> float:
        """The rule's measure at x, by a full test. It is met once this is at most `tol`."""
        return self._scaled(self._size(self.terms(x))) if np.isfinite(x).all() else math.nan

    def errors(self, X: np.ndarray) -> list[float]:
        """The same for each row of X, from one reading of A."""
        return [self._scaled(self._size(terms)) for terms in self.terms(X)]

    @cached_property
    def first_error(self) -> float:
        error = self._scaled(self._at_x0)
        if not self._denominator and 0 < error <= self.tol:
            why = "x0 passes only as the denominator of the rule is 0, which makes tol absolute"
            self.notes += (f"{why}; rescale A or lower tol",)
        return error

    def terms(self, x: np.ndarray) -> np.ndarray:
        """Of an iterate, or of each row of a matrix of iterates."""
        if self.target is not None:
            return x - self.target
        A = self.system.A
        if isinstance(A, np.ndarray):
            return self._of_product(x @ A.T)
        return self._of_product(product(A, x) if x.ndim == 1 else np.ascontiguousarray(x @ A.T))

    @cached_property
    def scale(self) -> float:
        return self._denominator or 1 / self.b_unit

    @property
    def limit(self) -> float:
        """The greatest norm of the terms that meets the rule."""
        return self.scale * (self.tol if self.target is None else self.tol**0.5)

    def may_hold(self, residual: float, gradient: float) -> bool:
        """Whether a full test could pass, given estimates of |r| and |A'r|."""
        if self.target is not None:
            return True
        if self.rule == "max_violation":
            residual /= math.sqrt(self.system.b.size)
        return not (gradient / self.b_unit if self.rule == "normal" else residual) > self.limit

    def _of_product(self, Ax: np.ndarray) -> np.ndarray:
        r = np.subtract(Ax, self.system.b, out=Ax)
        if self.rule == "normal":
            return np.divide(r, self.b_unit, out=r) @ self.system.A
        return np.maximum(r, self.floor, out=r) if self.system.kind == "inequalities" else r

    def _size(self, terms: np.ndarray) -> float:
        return float(np.abs(terms, out=terms).max()) if self.rule == "max_violation" else norm(terms)

    def _scaled(self, size: float) -> float:
        ratio = size / self.scale
        return ratio if self.target is None else ratio * ratio

    @cached_property
    def _denominator(self) -> float:
        match self.rule:
            case "relative":
                b = self.system.b
                return size if (size := norm(b)) < math.inf else norm(b[np.isfinite(b)])
            case "initial" | "max_violation":
                return self._at_x0
            case "normal":
                return self._at_zero
        return 1.0 if self.target is None or self.rule == "distance" else norm(self.target)

    @cached_property
    def _at_x0(self) -> float:
        x0 = self.system.x0
        return self._size(self.terms(x0)) if self.target is not None or np.count_nonzero(x0) else self._at_zero

    @cached_property
    def _at_zero(self) -> float:
        return self._size(self._of_product(np.zeros(self.system.b.size)))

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
