"""What the stages of `auto` share: the system, the best x so far, and the way to hand in a better one."""

import math
from functools import cached_property
from typing import NoReturn

import numpy as np

from ...problems.linalg.scaling import norm, unit
from ...problems.linalg.work import one_pass, spend
from ...problems.support.errors import InputError
from ...problems.system import System
from ..baselines.direct import require
from ..core.library import Answer, Task
from ..core.primitives.rows import first_residual
from ..core.validation import survey
from . import gram, prices

ORDINARY = 1e30  # up to this size, and down to its reciprocal, no product overflows or vanishes
REACH = 1e9  # times the sizes of b and Ax0. The rounding in a larger Ax could hide a violation.


class Ended(Exception):
    """The rule holds, a limit is reached, or nothing is left to try."""


class Job:
    def __init__(self, task: Task) -> None:
        self.task, self.kind = task, task.system.kind
        system, found = task.system, task.survey or survey(task.system)
        if task.survey:  # made before the bill was opened
            spend(one_pass(system.A) * (1 if found.Atb is None else 2))
        A_size, self._x_unit = math.sqrt(found.largest), None
        r_size = max(_demand(system), A_size * norm(system.x0))
        if not (is_ordinary(A_size) and is_ordinary(r_size)):
            system, self._x_unit = _rescaled(system, unit(A_size), unit(r_size))
            found, A_size, r_size = survey(system), 2.0, 2.0
        self.A, self.b, self.x0 = system.A, system.b, system.x0
        self.m, self.n = self.A.shape
        self.sweeps, self.norms, self.Atb = found.sweeps, found.norms, found.Atb
        self.is_dense, self.sweep_price = isinstance(self.A, np.ndarray), prices.sweep(self.A)
        self.x = self.x0  # where the next stage starts; never written into
        self.x_size = math.inf  # what the last iteration measured there
        self._A_size, self._r_size = A_size, r_size
        squared = task.criterion.target is not None  # the rules on x square its distance
        self.reduction = max(task.criterion.tol ** (0.5 if squared else 1), 1e-16)  # roughly, of the residual
        self._offered, self._why, self._infeasible = task.system.x0, "", False
        self._stages: list[tuple[str, int]] = []  # with the iteration at which each began

    def begin(self, stage: str) -> None:
        if not self._stages or self._stages[-1][0] != stage:
            self._stages.append((stage, self.task.iterations))

    def offer(self, x: np.ndarray, steps: int = 1, residual: float = 0.0, gradient: float = 0.0) -> None:
        """Raises `Ended` if the run ends at x. Estimates of |r| and |A'r| spare tests that would fail."""
        if not self.is_in_reach(x):  # a stage has failed, which does not end the run
            x, residual, gradient = self.x, math.inf, math.inf
        if self._x_unit:
            x, residual, gradient = x * self._x_unit, 0.0, 0.0
        self._offered = x
        self.task.story = self._story(steps)
        self.task.offer(x, steps, residual, gradient)

    def offer_feasible(self, x: np.ndarray, steps: int) -> NoReturn:
        """For an x that has just been checked against every row."""
        self.offer(x, steps)
        self.x = x
        self.give_up("x is feasible, which does not meet this stopping rule")

    def is_in_reach(self, x: np.ndarray) -> bool:
        """Inequalities that contradict each other can throw x so far that they all seem to hold."""
        length = norm(x)
        if self.kind != "inequalities" or not length < 1e100:
            return length < 1e100
        return self._A_size * length <= REACH * self._r_size or float(self._reach_by_column @ np.abs(x)) <= 1

    @cached_property
    def _reach_by_column(self) -> np.ndarray:
        size = max(self._r_size * math.sqrt(self.m), norm(self.b[np.isfinite(self.b)]))
        return np.sqrt(gram.diagonal(self.sweeps)) / (REACH * size)

    def adopt(self, x: np.ndarray) -> None:
        """Go on from x, unless its residual is worse than that of the best so far."""
        if self.is_in_reach(x) and self.residual_norm(x) <= self.residual_norm(self.x) * (1 + 1e-12):
            self.x = x

    def residual_norm(self, x: np.ndarray) -> float:
        r = first_residual(self.A, self.b, x)
        return norm(np.minimum(r, 0.0) if self.kind == "inequalities" else r)

    def give_up(self, why: str, infeasible: bool = False) -> NoReturn:
        self._offered, self._why, self._infeasible = self.x * (self._x_unit or 1.0), why, infeasible
        raise Ended

    def steps_left(self) -> int:
        return self.task.limits.iterations - self.task.iterations

    def is_overdue(self) -> bool:
        return not self.task.limits.seconds_left()

    def affords(self, entries: float, price: float) -> bool:
        """Whether a factorisation fits in memory and in the time left. Once begun, it could not be interrupted."""
        try:
            require("it", entries=2 * entries, work=0, seconds=1)
        except InputError:
            return False
        return price < 1e8 + 1e9 * self.task.limits.seconds_left()

    def answer(self) -> Answer:
        self.task.story = self._story(0)
        return Answer(self._why, self._offered, infeasible=self._infeasible)

    def _story(self, steps: int) -> str:
        ends = [start for _, start in self._stages[1:]] + [self.task.iterations + steps]
        told = [f"{name} ({_steps(end - start)})" for (name, start), end in zip(self._stages, ends, strict=False)]
        return f"auto ran {', then '.join(told) or 'nothing'}"


def is_ordinary(size: float) -> bool:
    return size == 0 or 1 / ORDINARY < size < ORDINARY


def _steps(count: int) -> str:
    return "1 step" if count == 1 else f"{count} steps"


def _demand(system: System) -> float:
    """The size of the residual at the origin. Loose bounds, however large, play no part."""
    return max(-float(system.b.min()), 0.0) if system.kind == "inequalities" else norm(system.b)


def _rescaled(system: System, A_unit: float, r_unit: float) -> tuple[System, float]:
    """A copy of ordinary size, and the unit of its x."""
    x_unit = r_unit / A_unit
    scaled = System(system.A / A_unit, np.zeros_like(system.b), system.kind, system.x0 / x_unit)
    scaled.b = system.b / r_unit
    return scaled, x_unit
