"""What the stages of `auto` share: the system, the best x so far, and the way to hand in a better one."""

import copy
import math
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
import scipy.sparse as sp

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.csr import rows_at
from ...problems.linalg.scaling import norm, unit
from ...problems.linalg.work import one_pass, spend
from ...problems.support.errors import InputError
from ...problems.system import Kind
from ..baselines.direct import require
from ..core.library import Answer, Task
from ..core.primitives.rows import first_residual, reciprocal
from ..core.result import Status
from ..core.validation import Survey, survey
from . import gram, prices

ORDINARY = 1e30  # up to this size, and down to its reciprocal, no product overflows or vanishes
REACH = 1e9  # times the length that b and x0 ask of x. The rounding in a larger Ax could hide a violation.


class Ended(Exception):
    """Its argument is the `Answer`."""


class Job:
    """If it `judges`, no rule was named, and the run ends only where x is known to be right."""

    def __init__(self, task: Task) -> None:
        system, criterion = task.system, task.criterion
        self.kind: Kind = system.kind
        self.task, self.judges, self.tol = task, task.method.judges, criterion.tol
        # Roughly, of the residual. The rules on x square its distance.
        self.reduction = max(self.tol if criterion.target is None else self.tol**0.5, 1e-16)
        self._x_unit: Any = None  # that of the task's x, if this system is a scaled one
        self._stages: list[tuple[str, int]] = []  # with the iteration at which each began
        self._pose(system.A, system.b, system.x0, task.survey)
        A_size = math.sqrt(self.norms.max())
        demand = max(-float(self.b.min()), 0.0) if self.kind == "inequalities" else norm(self.b)  # no loose bounds
        r_size = max(demand, A_size * norm(self.x0))
        if not all(size == 0 or 1 / ORDINARY < size < ORDINARY for size in (A_size, r_size)):
            A_unit, r_unit = unit(A_size), unit(r_size)
            self._x_unit = r_unit / A_unit
            self._pose(self.A / A_unit, self.b / r_unit, self.x0 / self._x_unit)
        self.preface = ""  # of the story
        self.least_condition = 1.0  # what the stages that failed have shown of it

    def _pose(self, A: Matrix, b: np.ndarray, x0: np.ndarray, found: Survey | None = None) -> None:
        self.A, self.b, self.x0, (self.m, self.n) = A, b, x0, A.shape
        self.is_dense, self.sweep_price = isinstance(A, np.ndarray), prices.sweep(A)
        self.x = x0  # the best so far, where the next stage starts; never written into
        self.x_size = math.inf  # what the last iteration measured there
        self._worth_a_check = math.inf  # for inequalities: the estimate of |r| from which on x may be right
        if found:  # made before the bill was opened
            spend(one_pass(A) * (1 if found.Atb is None else 2))
        self.sweeps, self.norms, _, self.Atb = found or survey(A, b, self.kind)

    def scaled(self, rows: np.ndarray, columns: np.ndarray) -> "Job":
        """The same job on a copy of the system, whose rows and columns are multiplied by these."""
        twin, A = copy.copy(self), self.A
        for cached in ("column_norms", "b_size", "_length"):
            vars(twin).pop(cached, None)
        twin._x_unit = columns if self._x_unit is None else columns * self._x_unit
        if self.is_dense:
            A = A * rows[:, None]
            A *= columns
        else:
            A = sp.csr_array(
                (A.data * rows.repeat(np.diff(A.indptr)) * columns[A.indices], A.indices, A.indptr), A.shape
            )
        spend(2 * one_pass(A))
        twin._pose(A, self.b * rows, self.x0 / columns)
        return twin

    @cached_property
    def column_norms(self) -> np.ndarray:
        return np.sqrt(gram.diagonal(self.sweeps))

    def gradient(self, x: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, float]:
        """A'(Ax - b) and |Ax - b|."""
        if b is not self.b or np.count_nonzero(x):
            g, squares = self.sweeps.gradient(x, b)
            return g, math.sqrt(squares)
        if self.Atb is None:
            self.Atb = self.sweeps.transposed_product(b)
        return -self.Atb, self.b_size

    def begin(self, stage: str) -> None:
        if not self._stages or self._stages[-1][0] != stage:
            self._stages.append((stage, self.task.iterations))

    def offer(self, x: np.ndarray, steps: int = 1, residual: float = 0.0, gradient: float = 0.0) -> None:
        """The run may end at x. Estimates of |r| and |A'r| spare tests that would fail."""
        if not self.is_in_reach(x):  # a stage has failed, which does not end the run
            x, residual, gradient = self.x, math.inf, math.inf
        elif self.judges and self.kind == "inequalities" and residual <= min(self._worth_a_check, self._allowed):
            self.end_if_feasible(x, steps)
            self._worth_a_check = residual / 10 or math.inf
        if steps >= self.task.steps_left() or self.is_overdue():  # it is the last
            self.adopt(x)
            x = self.x
        self.task.story = self._story(steps)
        if self._x_unit is None:
            self.task.offer(x, steps, residual, gradient)
        else:
            self.task.offer(x * self._x_unit, steps)

    def end(
        self,
        why: str,
        status: Status | None = None,
        steps: int = 0,
        error: float | None = None,
        notes: tuple[str, ...] = (),
    ) -> NoReturn:
        """With the best x. `error` is the rule's measure there, which a scaled system does not know."""
        self.task.story = self._story(steps)
        x = self.x if self._x_unit is None else self.x * self._x_unit
        raise Ended(Answer(why, x, steps, status, error if self._x_unit is None else None, notes))

    def end_if_feasible(self, x: np.ndarray, steps: int) -> None:
        """Every inequality must hold to `tol` on its own scale, and their norm must meet the usual rule too.

        A row whose bound is 0 has no scale where its variables tend to 0. So they are set to 0, if all else allows it.
        """
        for _ in range(4):
            misses = self.sweeps.misses(x, self.b, 0.0, self.tol, self.norms, self._length)
            if not misses.rows.size and (misses.size <= self._allowed or misses.worst * self.tol <= 1e-14):
                self.x = x
                self.end("", "converged", steps, misses.size / (self.b_size or 1.0))
            if not misses.rows.size or misses.size > self._allowed or self.b[misses.rows].any():
                return
            x = np.where(abs(rows_at(self.A, misses.rows)).sum(axis=0) > 0, 0.0, x)

    def end_as_feasible(self, x: np.ndarray, steps: int) -> NoReturn:
        """For an x that has just been checked against every row."""
        self.x, on_x = x, self.task.criterion.target is not None
        status = "converged" if self.judges else None
        self.end("x is feasible, which does not meet this stopping rule", status, steps, None if on_x else 0.0)

    @cached_property
    def b_size(self) -> float:
        return size if (size := norm(self.b)) < math.inf else norm(self.b[np.isfinite(self.b)])

    @property
    def _allowed(self) -> float:
        return self.tol * (self.b_size or 1.0)

    @cached_property
    def _length(self) -> float:
        """What the inequalities ask of |x| at least: the distance to the farthest of them. Or |x0|, if that is more."""
        demands = np.minimum(self.b, 0.0)
        return max(math.sqrt((demands * demands * reciprocal(self.norms)).max()), norm(self.x0))

    def is_in_reach(self, x: np.ndarray) -> bool:
        """Inequalities that contradict each other can throw x so far that they all seem to hold."""
        length = norm(x)
        if self.kind != "inequalities" or not length < 1e100:
            return length < 1e100
        if length <= REACH * self._length:
            return True
        asked = max(-float(self.b.min()), float(self.column_norms @ np.abs(self.x0)))
        return float(self.column_norms @ np.abs(x)) <= REACH * asked * math.sqrt(self.m)

    def adopt(self, x: np.ndarray) -> None:
        """Go on from x, unless its residual is worse than that of the best so far."""
        if x is not self.x and self.is_in_reach(x) and self._residual(x) <= self._residual(self.x) * (1 + 1e-12):
            self.x = x

    def _residual(self, x: np.ndarray) -> float:
        r = first_residual(self.A, self.b, x)
        return norm(np.minimum(r, 0.0) if self.kind == "inequalities" else r)

    def is_overdue(self) -> bool:
        return not self.task.limits.seconds_left()

    def affords(self, entries: float, price: float) -> bool:
        """Whether a factorisation fits in memory and in the time left. Once begun, it could not be interrupted."""
        try:
            require("it", entries=2 * entries, work=0, seconds=1)
        except InputError:
            return False
        return price < 1e8 + 1e9 * self.task.limits.seconds_left()

    def _story(self, steps: int) -> str:
        ends = [start for _, start in self._stages[1:]] + [self.task.iterations + steps]
        counts = [(name, end - start) for (name, start), end in zip(self._stages, ends, strict=False)]
        told = [f"{name} ({count} step{'s' * (count != 1)})" for name, count in counts]
        return "; ".join(filter(None, (self.preface, f"auto ran {', then '.join(told) or 'nothing'}")))
