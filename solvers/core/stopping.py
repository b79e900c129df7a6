"""When a run ends: the settings, and each stopping rule as it applies to a system."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ...problems.linalg.csr import product
from ...problems.linalg.scaling import norm, unit
from ...problems.linalg.work import one_pass
from ...problems.metrics import BUILT_IN, Metric, as_metric
from ...problems.support.errors import InputError
from ...problems.support.parameters import Count, NonNegative, Positive, bind
from ...problems.system import System
from .clock import wall

Rule = Literal[
    "auto", "relative", "absolute", "initial", "max_violation", "normal", "rse", "truth", "distance", "discrepancy"
]
SAFETY = 1.01  # times the norm of the noise, for the rule `discrepancy`, unless `tol` is a larger factor
OVERFLOW = 1e150  # a residual whose square is about to overflow
FROM_SOLUTION = ("rse", "distance")  # the rules that measure from x*


@dataclass(frozen=True, kw_only=True)
class Budget:
    """What a run may spend, set-up included. It ends at the first iterate that reaches any of these."""

    iterations: Count | None = None
    passes: Positive | None = None
    seconds: Positive | None = None  # of the method's own time


@dataclass(frozen=True, kw_only=True)
class Stop:
    """When a run ends. docs/reference/settings.md defines the rules."""

    rule: Rule = "auto"  # or a `Metric`
    tol: NonNegative = 1e-8
    max_iter: Count | None = None  # None: max(2e6, 200 max(m, n))
    max_seconds: Positive | None = 60.0

    @classmethod
    def of(cls, **given: Any) -> "Stop":
        """The rule may also be a metric, or the name of a built-in one."""
        rule = given.get("rule")
        if callable(rule) or (isinstance(rule, str) and rule in BUILT_IN):
            return replace(cls.of(**given | {"rule": "auto"}), rule=as_metric(rule))
        return cls(**bind("stop", cls, given))

    def rule_for(self, system: System) -> Rule:
        if self.rule != "auto":
            return self.rule
        return "normal" if system.kind == "least_squares" else "relative"

    def iteration_cap(self, system: System) -> int:
        return self.max_iter or max(2_000_000, 200 * max(system.A.shape))


class Limits:
    """The iterations and the time that one run may take, and any budget."""

    def __init__(self, system: System, stop: Stop, budget: Budget | None = None) -> None:
        self.budget, self.seconds = budget, stop.max_seconds or math.inf
        self.iterations = stop.iteration_cap(system)
        if budget:  # it replaces the default cap, and the time limit leaves room for it
            self.iterations = min(stop.max_iter or 2**62, budget.iterations or 2**62)
            self.seconds += 10 * (budget.seconds or 0.0)
        self._one_pass = max(one_pass(system.A), 1)
        self.start()

    def share_spent(self, iterations: int, seconds: float, multiply_adds: float) -> float:
        """Of the budget."""
        if not (budget := self.budget):
            return 0.0
        spent = zip(
            (iterations, seconds, multiply_adds / self._one_pass),
            (budget.iterations, budget.seconds, budget.passes),
            strict=True,
        )
        return max(amount / (allowed or math.inf) for amount, allowed in spent)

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
        if self.rule == "discrepancy":
            if not system.noise:
                raise InputError("stop.rule=discrepancy needs the size of the noise in b, and this problem has none")
            self.tol = self.tol if self.tol >= 1 else SAFETY
        self.notes: tuple[str, ...] = ()
        self.target = self._target()  # what x is compared with, or None for a rule on the residual
        self.floor: float | np.ndarray = 0.0 if system.kind == "inequalities" else -np.inf  # of the residual
        self.b_unit = unit(norm(system.b)) if self.rule == "normal" else 1.0  # keeps A'r from vanishing

    def holds(self, error: float) -> bool:
        return error <= self.tol

    def has_diverged(self, error: float) -> bool:
        """Once the residual's square overflows, a block method's steps vanish: it would rest there until the cap."""
        return not math.isfinite(error) or (error * self.scale > OVERFLOW and error > 1e10 * self.first_error)

    def measure(self, metric: Metric, x: np.ndarray) -> float | None:
        """A metric cannot write into the system."""
        return metric(x, self._read_only)

    @cached_property
    def _read_only(self) -> System:
        return self.system.read_only()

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
            case "discrepancy":
                return self.system.noise or 0.0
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


class MetricCriterion(Criterion):
    """A metric as the rule. Nothing is known of it, so every iterate needs a full test."""

    def __init__(self, system: System, stop: Stop, metric: Metric) -> None:
        super().__init__(system, replace(stop, rule="absolute"))
        self.metric = metric

    def error(self, x: np.ndarray) -> float:
        if not np.isfinite(x).all():
            return math.nan
        if (value := self.measure(self.metric, x)) is None:
            raise InputError(f"the metric {self.metric.name} has no value on this problem, so it cannot be its rule")
        return value

    def errors(self, X: np.ndarray) -> list[float]:
        return [self.error(x) for x in X]

    @cached_property
    def first_error(self) -> float:
        return self.error(self.system.x0)

    def holds(self, error: float) -> bool:
        return error >= self.tol if self.metric.more_is_better else error <= self.tol

    def has_diverged(self, error: float) -> bool:
        return math.isnan(error)

    def may_hold(self, residual: float, gradient: float) -> bool:
        return True


def criterion_of(system: System, stop: Stop) -> Criterion:
    return MetricCriterion(system, stop, stop.rule) if isinstance(stop.rule, Metric) else Criterion(system, stop)
