"""Run another library's solver as a baseline, and judge its answer by our own stopping rule."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...problems.system import Kind
from ...problems.work import Tally
from .clock import now
from .method import Method
from .progress import Progress, Spent
from .result import Result

TIGHTENINGS = (1.0, 1e-1, 1e-2, 1e-4, 1e-8)


class Goal:
    """What a library is asked for in one attempt, and that attempt's clock."""

    def __init__(self, progress: Progress, accuracy: float) -> None:
        self.progress, self.monitor, self.system = progress, progress.monitor, progress.monitor.system
        self.accuracy = accuracy  # a factor for the library's own tolerance, which measures something else than ours
        self.iterations = 0
        self.tally = Tally()  # what the baseline says that it spends
        self._start = now()

    def seconds(self) -> float:
        return now() - self._start

    def ends_at(self, x: np.ndarray) -> bool:
        """For a library that takes a callback: show it every iterate, to be judged and sampled off the clock."""
        seconds = self.seconds()
        self.iterations += 1
        self.progress.show(x)
        ended = self.progress.judge(Spent(self.iterations, seconds, self.tally.multiply_adds), x) is not None
        self._start = now() - seconds
        return ended


class Answer(NamedTuple):
    x: np.ndarray
    iterations: int
    final: str = ""  # why a tighter tolerance would not help
    exact: bool = False  # whether every iterate went through `Goal.ends_at`


def baseline(solves: Kind) -> Callable[[Callable[..., Answer]], Method]:
    return lambda function: Method(function, solves, "library")


def call(method: Method, parameters: dict[str, Any], progress: Progress) -> Result:
    """Tighten the library's tolerance until its answer meets our rule. Only the last attempt is billed."""
    x0 = progress.monitor.system.x0
    answer = Answer(x0.copy(), 0, exact=True)
    if not progress.judge(Spent(), x0):
        for accuracy in TIGHTENINGS:
            answer = _attempt(method, parameters, Goal(progress, accuracy))
            if progress.status != "max_iter" or answer.final or answer.iterations >= progress.cap:
                break
    if not answer.exact:
        del progress.curve[:-1]  # a line from x0 to the answer would pass for a measured curve
        progress.show(answer.x)
    return progress.result(answer.x, 0.0, 0.0, answer.exact)


def _attempt(method: Method, parameters: dict[str, Any], goal: Goal) -> Answer:
    progress = goal.progress
    progress.status, progress.message = None, ""
    with goal.tally.open():
        answer = method.setup(goal, **parameters)
    if not progress.status:
        why = answer.final or "it stopped at its tightest tolerance"
        progress.end(Spent(answer.iterations, goal.seconds(), goal.tally.multiply_adds), answer.x, why)
    if not goal.tally.multiply_adds:
        progress.drop_passes()
    return answer
