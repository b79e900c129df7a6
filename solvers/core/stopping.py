"""Stopping rules, tested exactly after every step at the cost of about one row.

Each rule compares a norm of a residual with a limit. A full test also leaves two witnesses that can
prove later iterates unfinished without another one:

* the suspects, rows whose violation alone exceeded the limit;
* the tangent, a linear function that lies below the norm everywhere, because the norm is convex.

Only when both fail is the next full test made. So no iterate that meets the rule is passed over.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from ...problems.errors import InputError
from ...problems.parameters import Count, NonNegative, Positive, bind
from ...problems.system import System, entries
from .compiler import Compiled, kernel
from .rows import Point, Rows, axpy, dot, residuals, rows_of

Rule = Literal["auto", "relative", "absolute", "initial", "max_violation", "normal", "rse"]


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


class Witnesses(NamedTuple):
    A: Rows
    b: np.ndarray
    suspects: np.ndarray
    span: np.ndarray  # the suspects still standing are suspects[span[0]:span[1]]
    slope: np.ndarray  # (1, n): the tangent is slope'x - offset
    offset: np.ndarray  # one number
    limit: float


@kernel
def unfinished(w: Witnesses, x: Point) -> bool:
    """True only if x fails the rule. False means that a full test must decide."""
    while w.span[0] < w.span[1]:
        i = int(w.suspects[w.span[0]])
        if dot(w.A, i, x) - w.b[i] > w.limit:
            return True
        w.span[0] += 1
    return dot(w.slope, 0, x) - w.offset[0] > w.limit


def _test_rows(
    w: Witnesses, x: np.ndarray, floor: np.ndarray, rows: np.ndarray, r: np.ndarray, maximum: bool, renew: bool
) -> float:
    """The 2-norm or maximum norm of max(Ax - b, floor). With `renew`, also new witnesses."""
    for xj in x:
        if not np.isfinite(xj):
            return np.nan
    residuals(w.A, w.b, x, rows, r)
    squares = largest = 0.0
    for i in range(r.size):
        clipped = floor[i] if r[i] < floor[i] else r[i]
        squares, largest = squares + clipped * clipped, max(largest, abs(clipped))
    if renew:
        slope = w.slope[0]
        for j in range(slope.size):
            slope[j] = 0.0
        count, height, weight = 0, 0.0, 0.0
        for i in range(r.size):
            if r[i] > 0 or floor[i] == -np.inf:
                axpy(w.A, i, r[i], slope)
                height, weight = height + r[i] * r[i], weight + abs(r[i])
                if r[i] > w.limit:
                    w.suspects[count] = i
                    count += 1
        scale = 0.0 if height == 0 else 1 / (weight if maximum else np.sqrt(height))  # by the dual norm
        for j in range(slope.size):
            slope[j] *= scale
        w.span[0], w.span[1], w.offset[0] = 0, count, dot(w.slope, 0, x) - height * scale
    return largest if maximum else np.sqrt(squares)


_compiled_test = Compiled(_test_rows, Path(__file__))


class Monitor:
    """A stopping rule applied to one system.

    `floor` is where the residual is clipped: 0 for an inequality and -inf for an equation. A method
    with more to satisfy, such as Hildreth's, may replace it with an array that it keeps up to date.
    """

    def __init__(self, system: System, stop: Stop) -> None:
        self.system, self.tol, self.rule = system, stop.tol, stop.rule_for(system)
        if self.rule == "normal" and system.kind == "inequalities":
            raise InputError("stop.rule=normal is for equations and least squares, not inequalities")
        if self.rule == "rse" and system.solution is None:
            raise InputError("stop.rule=rse needs a known solution, and this problem has none")
        m, n = system.A.shape
        self.floor = np.full(m, 0.0 if system.kind == "inequalities" else -np.inf)
        self._rows, self._r = np.arange(m, dtype=np.uint32), np.zeros(m)
        self.witnesses = Witnesses(
            rows_of(system.A), system.b, self._rows.copy(), np.zeros(2, int), np.zeros((1, n)), np.zeros(1), 0.0
        )
        self._test = _compiled_test.specialise(self.witnesses, system.x0, self.floor, self._rows, self._r, True, True)
        self._scale = self._reference() or 1.0
        self.limit = self._scale * (np.sqrt(stop.tol) if self.rule == "rse" else stop.tol)
        self.witnesses = self.witnesses._replace(limit=float(self.limit * (1 + 1e-6)))  # a margin for rounding

    def error(self, x: np.ndarray, renew: bool = False) -> float:
        """The rule's measure at x, by a full test. It is met once this is at most `tol`."""
        ratio = self._norm(x, renew) / self._scale
        return ratio * ratio if self.rule == "rse" else ratio

    def witness_entries(self) -> float:
        """How many numbers the witnesses have read since their renewal, besides one row and one tangent a step."""
        A = self.system.A
        return int(self.witnesses.span[0]) * entries(A).size / A.shape[0]

    def _reference(self) -> float:
        system = self.system
        match self.rule:
            case "relative":
                return float(np.linalg.norm(system.b[np.isfinite(system.b)]))
            case "initial" | "max_violation":
                return self._norm(system.x0, False)
            case "normal":
                return float(np.linalg.norm(system.A.T @ system.b))
            case "rse":
                return float(np.linalg.norm(system.solution))
        return 1.0

    def _norm(self, x: np.ndarray, renew: bool) -> float:
        w, A = self.witnesses, self.system.A
        if self.rule not in ("normal", "rse"):
            return self._test(w, x, self.floor, self._rows, self._r, self.rule == "max_violation", renew)
        with np.errstate(all="ignore"):
            r = x - self.system.solution if self.rule == "rse" else A.T @ (A @ x - self.system.b)
            norm = float(np.sqrt(r @ r))
            if renew and norm > 0:
                w.slope[0] = r / norm if self.rule == "rse" else A.T @ (A @ (r / norm))
                w.offset[0] = w.slope[0] @ x - norm
        return norm
