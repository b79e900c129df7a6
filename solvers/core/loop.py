"""The one loop: a method's set-up and its steps, on the clock."""

from functools import partial
from typing import Any

import numpy as np

from ...problems.linalg.work import Tally, one_pass
from ...problems.system import System
from .clock import now
from .compiling.counting import unpriced
from .interpreted import Interpreted
from .measuring.monitor import Monitor
from .measuring.progress import Recording, Spent
from .method import Method
from .primitives.momentum import position

__all__ = ["Recording", "Run"]

CALL_SECONDS = 0.1  # return this often from compiled code, for Ctrl-C and the time limit


class Run:
    """A method, set up on a system and ready to step."""

    def __init__(self, method: Method, parameters: dict[str, Any], system: System, seed: Any, monitor: Monitor) -> None:
        x, rng = system.x0.copy(), np.random.default_rng(seed)
        self.tally, setup = Tally(), method.starter()
        with self.tally.open():
            start = now()
            state = setup(system.A, system.b, x, rng, **parameters)
            self.setup_seconds = self.seconds = now() - start
        self._undeclared = "none" if self.tally.declared else method.work_in_setup
        if self._undeclared == "entries":
            self.tally.multiply_adds += one_pass(system.A)
        self.state = method.state(state, x)
        self.iterations = self.calls = 0
        self._method, self._monitor = method, monitor
        self._advance: Any = None
        self._unpriced: list[str] = []  # what its kernel calls that cannot be counted

    @property
    def x(self) -> np.ndarray:
        return position(self.state.x)

    @property
    def spent(self) -> Spent:
        return Spent(self.iterations, self.seconds, self.tally.multiply_adds)

    @property
    def exhausted(self) -> bool:
        """Whether the method says that rounding allows it no further step, by a flag of this name in its state."""
        flag = getattr(self.state, "exhausted", None)
        return flag is not None and bool(np.any(flag))

    def accounting(self) -> tuple[bool, str]:
        """Whether the tally holds all the method's work, and what a reader must be told about that."""
        name, advice = self._method.name, "call declare_work there"
        if self._method.style == "numpy":
            return self.tally.declared, ""
        if calls := ", ".join(self._unpriced):
            return False, f"{name} has no passes: its step calls {calls}, which is neither priced nor a @kernel"
        if self._undeclared == "products":
            return False, f"{name} has no passes: its set-up may multiply or factor matrices in NumPy; {advice}"
        if self._undeclared == "entries":
            return True, f"{name} is billed one pass for what its set-up does with A in NumPy; if it is more, {advice}"
        return True, ""

    def compile(self) -> None:
        if isinstance(self.state, Interpreted):
            self.state.prepare(self._monitor.witnesses)
            self._advance, self._unpriced = self.state.advance, self.state.unpriced
        else:
            loop: Any = self._method.loop.specialise(self.state, 0, self._monitor.witnesses, True)
            # Not through numba's dispatch, which confuses two classes of one name, as when a cell is run again.
            self._advance = partial(loop.get_overload(loop.signatures[0]), self.state)
            if self._timed(0, watched=False).multiply_adds < 0:
                self._unpriced = unpriced(loop) or ["a function"]  # the names are not cached with the code
        # Calling the loop and reading the clock is not the method's work, and would add up over a curve's samples.
        self._empty_call = min(self._timed(0, watched=False).seconds for _ in range(8))

    def advance(self, until: int, watched: bool) -> None:
        """Step towards iteration `until`; stop short after `CALL_SECONDS`, or where the rule may hold."""
        if self._advance is None:
            self.compile()
        rate = self.iterations / max(self.seconds - self.setup_seconds, 1e-9)
        count = min(until - self.iterations, 1 + int(rate * CALL_SECONDS))
        with self.tally.open():
            steps, seconds, multiply_adds = self._timed(count, watched)
        self.tally.multiply_adds += multiply_adds
        self.iterations += steps
        self.seconds += max(seconds - self._empty_call, 0.0)
        self.calls += 1

    def advance_to(self, iteration: int) -> None:
        while self.iterations < iteration:
            self.advance(iteration, watched=False)

    def _timed(self, count: int, watched: bool) -> Spent:
        start = now()
        steps, multiply_adds = self._advance(count, self._monitor.witnesses, watched)
        seconds = now() - start
        return Spent(steps, seconds, multiply_adds)
