"""Which iterates get a full test of the rule."""

from typing import Any

import numpy as np

from ...problems.linalg.work import one_pass
from .steppers import Stepper
from .stopping import Criterion
from .witnesses import Renewal, Witnesses, no_witnesses

GROWTH = 1.25  # of the iteration count, at least, between two tests
PASSES = 2  # of the method's own work, at least, between two tests
STEP, TEST = 100, 100_000  # what each costs besides its arithmetic, in multiply-adds
RATE = 3e9  # multiply-adds a second


class Schedule:
    witnesses: Witnesses | None = None  # for the loop of a measured run
    due: int = 1  # in an unmeasured run, the iteration to go on to

    def spares(self, x: np.ndarray) -> bool:
        """Whether the latest iterate can do without a test."""
        raise NotImplementedError


class EveryStep(Schedule):
    """For an exact count: an iterate is spared only if witnesses prove that it fails."""

    def __init__(self, criterion: Criterion) -> None:
        self.renewal = Renewal(criterion)
        self.witnesses = self.renewal.witnesses

    def spares(self, x: np.ndarray) -> bool:
        return self.renewal.refutes(x)

    def cost(self) -> float:
        """What watching has added to the time of the steps, in full tests."""
        return self.renewal.cost()


class EveryStepInFull(Schedule):
    """For an exact count under a rule that has no witnesses."""

    def __init__(self, criterion: Criterion) -> None:
        self.witnesses = no_witnesses(criterion.system.A)

    def spares(self, x: np.ndarray) -> bool:
        return False

    def cost(self) -> float:
        return 0.0


class NowAndThen(Schedule):
    """For the answer alone: a test comes once the steps since the last are worth its cost."""

    def __init__(self, criterion: Criterion, stepper: Stepper) -> None:
        self._stepper, self._setup, self._tested = stepper, stepper.spent, 0
        self._worth = PASSES * one_pass(criterion.system.A) + TEST

    def spares(self, x: np.ndarray) -> bool:
        iterations = self._stepper.iterations
        if iterations >= self.due:
            self.due = self._next()  # the steps so far tell what a step costs
        if iterations < self.due:
            return True
        self._tested = iterations
        self.due = self._next()
        return False

    def _next(self) -> int:
        spent, setup = self._stepper.spent, self._setup
        # Counts make a run repeat itself, but only a built-in method's are sure to be complete.
        counted = spent.multiply_adds - setup.multiply_adds if self._stepper.method.module else 0.0
        work = counted if counted > 0 else RATE * (spent.seconds - setup.seconds)
        per_step = STEP + work / spent.iterations
        return max(int(GROWTH * self._tested) + 1, self._tested + int(self._worth / per_step))


class EveryOffer(Schedule):
    """For a library. An unmeasured run spares the iterates that the library's own estimates rule out."""

    def __init__(self, criterion: Criterion, task: Any, measured: bool) -> None:
        self._criterion, self._task, self._measured = criterion, task, measured

    def spares(self, x: np.ndarray) -> bool:
        task = self._task
        return not self._measured and (task.method.judges or not self._criterion.may_hold(*task.estimates))
