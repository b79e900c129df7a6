"""The one loop: a method's set-up and its steps, on the clock."""

from functools import partial
from typing import Any

import numpy as np

from ...problems.system import System
from .clock import now
from .interpreted import Interpreted
from .method import Method
from .momentum import position
from .monitor import Monitor
from .progress import Recording

__all__ = ["Recording", "Run"]

CALL_SECONDS = 0.1  # return this often from compiled code, for Ctrl-C and the time limit


class Run:
    """A method, set up on a system and ready to step."""

    def __init__(self, method: Method, parameters: dict[str, Any], system: System, seed: Any, monitor: Monitor) -> None:
        x, rng = system.x0.copy(), np.random.default_rng(seed)
        start = now()
        state = method.setup(system.A, system.b, x, rng, **parameters)
        self.setup_seconds = self.seconds = now() - start
        self.state = Interpreted(method.name, state, x) if method.style == "numpy" else state
        self.iterations = self.calls = 0
        self._method, self._witnesses = method, monitor.witnesses
        self._advance: Any = None

    @property
    def x(self) -> np.ndarray:
        return position(self.state.x)

    @property
    def exhausted(self) -> bool:
        """Whether the method says that rounding allows it no further step, by a flag of this name in its state."""
        return bool(np.any(getattr(self.state, "exhausted", False)))

    def compile(self) -> None:
        if isinstance(self.state, Interpreted):
            self.state.prepare(self._witnesses)
            self._advance = self.state.advance
        else:
            self._advance = partial(self._method.loop.specialise(self.state, 0, self._witnesses, True), self.state)
        # Calling the loop and reading the clock is not the method's work, and would add up over a curve's samples.
        self._empty_call = min(self._timed(0, watched=False)[1] for _ in range(8))

    def advance(self, until: int, watched: bool) -> None:
        """Step towards iteration `until`; stop short after `CALL_SECONDS`, or where the rule may hold."""
        if self._advance is None:
            self.compile()
        rate = self.iterations / max(self.seconds - self.setup_seconds, 1e-9)
        count = min(until - self.iterations, 1 + int(rate * CALL_SECONDS))
        steps, seconds = self._timed(count, watched)
        self.iterations += steps
        self.seconds += max(seconds - self._empty_call, 0.0)
        self.calls += 1

    def advance_to(self, iteration: int) -> None:
        while self.iterations < iteration:
            self.advance(iteration, watched=False)

    def _timed(self, count: int, watched: bool) -> tuple[int, float]:
        start = now()
        steps = self._advance(count, self._witnesses, watched)
        return steps, now() - start
