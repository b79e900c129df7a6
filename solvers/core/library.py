"""A solver that has its own loop, such as another library's, as a stepper.

It runs in a greenlet: each time that it offers an iterate, it is suspended there, and the driver has its turn.
"""

import contextvars
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from greenlet import greenlet

from ...problems.linalg.work import Tally
from ...problems.system import Kind
from .clock import now
from .method import Method
from .result import Status
from .steppers import Stepper
from .stopping import Criterion, Limits
from .validation import Survey
from .witnesses import Witnesses


class Answer(NamedTuple):
    """What a library returns, unless the run has ended at an iterate that it offered."""

    why: str  # it goes no further; this is told unless the rule or a limit ends the run anyway
    x: np.ndarray | None = None  # if not the last that it offered
    steps: int = 0  # since that
    status: Status | None = None  # if it has a verdict of its own, such as a proof that there is no solution
    error: float | None = None  # the rule's measure at x, if it has just taken that
    notes: tuple[str, ...] = ()


class Task(Stepper):
    """What a library's solver is given: the `system`, its `criterion` and `limits`, and `offer`."""

    def __init__(
        self, method: Method, parameters: dict[str, Any], criterion: Criterion, limits: Limits, survey: Survey | None
    ) -> None:
        self.method, self.parameters, self.system = method, parameters, criterion.system
        self.criterion, self.limits = criterion, limits
        self.survey = survey  # in an unmeasured run
        self.x, self.tally, self.iterations, self.calls = self.system.x0, Tally(), 0, 0
        self.seconds = self.setup_seconds = 0.0
        self.estimates = (0.0, 0.0)
        self.counted = True  # whether all its work is billed
        self._solver = greenlet(self._solve)

    def offer(self, x: np.ndarray, steps: int = 1, residual: float = 0.0, gradient: float = 0.0) -> None:
        """Show a new iterate. If the run ends there, this does not return.

        Estimates of |r| or |A'r| spare an unmeasured run the tests that would fail.
        """
        self.x, self.estimates = x, (residual, gradient)
        self.iterations += steps
        self._driver.switch()

    def steps_left(self) -> int:
        return self.limits.iterations - self.iterations

    def start_again(self) -> None:
        """Bill none of the time since the last offer."""
        self._start, self.tally.seconds = now(), 0.0

    def prepare(self, witnesses: Witnesses | None = None) -> None:
        pass

    def advance(self, until: int, watched: bool) -> None:
        with self.tally.open():
            if not self.calls:
                self._solver.gr_context = contextvars.copy_context()
            self.calls += 1
            self.start_again()
            self._solver.switch()
            self.seconds += now() - self._start + self.tally.seconds

    def unbilled_work(self) -> tuple[float | None, str]:
        is_billed = self.tally.multiply_adds > 0 or not self.calls  # a kernel that cannot count spends NaN
        return 0.0 if self.counted and is_billed else None, ""

    def close(self) -> None:
        if self._solver:  # it is suspended in `offer`, and unwinds from there
            self._solver.throw()

    @property
    def _driver(self) -> Any:
        return self._solver.parent

    def _solve(self) -> None:
        answer: Answer = self.method.setup(self, **self.parameters)
        self.x = self.x if answer.x is None else answer.x
        self.iterations += answer.steps
        self.ending, self.status, self.error, self.notes = answer.why, answer.status, answer.error, answer.notes


def baseline(solves: Kind, **declared: Any) -> Callable[[Callable[..., Answer]], Method]:
    return lambda function: Method(function, solves, "library", **declared)
