"""The convergence curve of one run. Every point is measured, and none of that is the method's work."""

import math

import numpy as np

from ...problems.linalg.arrays import entries
from ...problems.linalg.work import one_pass
from .result import Recording, Sample
from .steppers import Spent
from .stopping import Criterion

WIDEST = 64  # iterates that are measured at a time


class Curve:
    """A sample whose error is not yet known waits for others: one product of matrices reads A once for them all."""

    def __init__(self, criterion: Criterion, recording: Recording) -> None:
        self.criterion, self.recording, A = criterion, recording, criterion.system.A
        self.samples: list[Sample] = []
        self.due = 0  # the iteration of the next sample
        self._waiting: dict[int, np.ndarray] = {}  # by their place among the samples
        self._room = min(entries(A).size // (4 * max(A.shape)), WIDEST)  # in a quarter of the memory of A

    def can_wait(self) -> bool:
        """Not where that gains nothing, nor where the rule moves with the method's own floor."""
        return self._room >= 4 and self.criterion.target is None and np.ndim(self.criterion.floor) == 0

    def add(self, spent: Spent, x: np.ndarray, error: float | None) -> None:
        """It replaces any sample of the same iteration."""
        system, recording = self.criterion.system, self.recording
        if self.samples and self.samples[-1].iteration == spent.iterations:
            self.samples.pop()
            self._waiting.pop(len(self.samples), None)
        if error is None:
            self._waiting[len(self.samples)] = x.copy()
        metrics = {metric.name: self.criterion.measure(metric, x) for metric in recording.metrics}
        sample = Sample(
            spent.iterations,
            spent.seconds,
            math.nan if error is None else error,
            metrics.get("satisfied"),
            x.copy() if recording.iterates else None,
            spent.multiply_adds / max(one_pass(system.A), 1),
            system.truth_error(x),
            metrics,
        )
        self.samples.append(sample)
        self.due = recording.after(spent.iterations)
        if len(self._waiting) >= self._room:
            self._measure_waiting()

    def finished(self, unbilled: float | None) -> list[Sample]:
        """With that many more multiply-adds in the set-up; or, for None, without passes."""
        self._measure_waiting()
        if unbilled is None:
            return [sample._replace(passes=None) for sample in self.samples]
        more = unbilled / max(one_pass(self.criterion.system.A), 1)
        return [s._replace(passes=(s.passes or 0.0) + more) for s in self.samples] if more else self.samples

    def _measure_waiting(self) -> None:
        if waiting := self._waiting:
            X, self._waiting = np.array(list(waiting.values())), {}
            for k, error in zip(waiting, self.criterion.errors(X), strict=True):
                self.samples[k] = self.samples[k]._replace(error=error)
