"""What the direct baselines share: a refusal of what cannot be done, and the way that they are run."""

from collections.abc import Callable, Iterator

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.support.errors import InputError, require_memory
from ..core.library import Answer, Task

EPSILON = float(np.finfo(float).eps)
FASTEST = 5e10  # multiply-adds a second, beyond what one core does

Solutions = Callable[[Matrix, np.ndarray, np.ndarray, float], Iterator[np.ndarray]]  # of A, b, x0 and seconds


def require(what: str, *, entries: float, work: float, seconds: float) -> None:
    """Refuse a factorisation that cannot fit in memory or end in time. Once begun, it could not be interrupted."""
    if entries > 1e6:  # asking takes as long as a small solve
        require_memory(what, 8.0 * entries)
    if work > FASTEST * seconds:
        raise InputError(f"{what} takes {work:.1e} multiply-adds, which cannot be done within max_seconds")


def answer(task: Task, solutions: Solutions) -> Answer:
    """Each solution is an iteration. A refusal leaves the system unsolved, with the reason as its message."""
    system = task.system
    try:
        for x in solutions(system.A, system.b, system.x0, task.limits.seconds_left()):
            task.offer(x)
    except InputError as refusal:
        return Answer(f"refused: {refusal}")
    return Answer("this is as near as the factorisation gets; the system may be inconsistent or ill-conditioned")
