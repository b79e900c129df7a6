"""A method at work on one system. The driver sees a `Stepper`, whatever way the method is written.

Here are those of a compiled step and of a generator. library.py has that of a solver with its own loop.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...problems.linalg.work import Tally
from ...problems.support.errors import InputError
from ...problems.system import System
from .clock import now
from .compiling.compiler import Compiled
from .method import Method
from .primitives.momentum import position
from .result import Status
from .setup_work import observe
from .witnesses import Witnesses, compiled_unfinished, loop_of, no_witnesses

CALL_SECONDS = 0.1  # return this often from compiled code, for Ctrl-C and the time limit


class Spent(NamedTuple):
    """What a method has spent to reach an iterate, set-up included."""

    iterations: int = 0
    seconds: float = 0.0
    multiply_adds: float = 0.0


class Stepper:
    """Making one runs the set-up. Then call `prepare` once, and `advance` as often as needed."""

    x: np.ndarray  # the latest iterate, which the next step may overwrite
    floor: np.ndarray | None = None  # see `method`
    ending = ""  # why it can take no further step, if so
    # Only a library sets these: see its `Answer`.
    status: Status | None = None
    error: float | None = None
    notes: tuple[str, ...] = ()
    story = ""  # what it did, to be told even of a converged run

    def __init__(self, method: Method, parameters: dict[str, Any], system: System, seed: Any) -> None:
        self.method, self.parameters, self.system, self.seed = method, parameters, system, seed
        self.tally, self.iterations, self.calls, self._empty_call = Tally(), 0, 0, 0.0
        self.x, rng, self._setup = system.x0.copy(), np.random.default_rng(seed), self._setup_function()
        with self.tally.open():
            start = now()
            self.state = self._setup(system.A, system.b, self.x, rng, **parameters)
            self.setup_seconds = self.seconds = now() - start

    @property
    def spent(self) -> Spent:
        return Spent(self.iterations, self.seconds, self.tally.multiply_adds)

    def prepare(self, witnesses: Witnesses | None = None) -> None:
        """Compile what the steps need, off the clock. Without witnesses they cannot be watched."""
        self._compile(witnesses or no_witnesses(self.system.A))
        if witnesses:  # entering the loop is not the method's work, and would add up over a curve's samples
            self._empty_call = min(self._timed(0, watched=False).seconds for _ in range(8))

    def advance(self, until: int, watched: bool) -> None:
        """Step towards iteration `until`. Stop short after `CALL_SECONDS`, or if `watched` where the rule may hold."""
        rate = self.iterations / max(self.seconds - self.setup_seconds, 1e-9)
        count, before = min(until - self.iterations, 1 + int(rate * CALL_SECONDS)), self.iterations
        with self.tally.open():
            steps, seconds, multiply_adds = self._timed(count, watched)
        self.iterations = before + steps
        self.seconds += max(seconds - self._empty_call, 0.0)
        self.tally.multiply_adds += multiply_adds
        self.calls += 1

    def advance_to(self, iteration: int) -> None:
        while self.iterations < iteration:
            self.advance(iteration, watched=False)

    def unbilled_work(self) -> tuple[float | None, str]:
        """The multiply-adds of the set-up that the tally lacks, or None if there is no true count; and a note."""
        raise NotImplementedError

    def counts_its_steps(self) -> bool:
        """Once it has taken one."""
        return self.tally.multiply_adds >= 0 and (self.tally.declared or self.method.style != "numpy")

    def close(self) -> None:
        """Called when the run is over."""

    def _setup_function(self) -> Callable[..., Any]:
        return self.method.setup

    def _compile(self, witnesses: Witnesses) -> None:
        raise NotImplementedError

    def _steps(self, count: int, watched: bool) -> tuple[int, int]:
        """Take up to `count` steps. Returns their number, and the multiply-adds that compiled code has counted."""
        raise NotImplementedError

    def _timed(self, count: int, watched: bool) -> Spent:
        start = now()
        steps, multiply_adds = self._steps(count, watched)
        seconds = now() - start
        return Spent(steps, seconds, multiply_adds)

    def _unbilled_if_compiled(self, unpriced: list[str] | None) -> tuple[float | None, str]:
        """If the steps have no count, `unpriced` is what is known to prevent it."""
        name = self.method.name
        if unpriced is not None:
            why = f"its step calls {', '.join(unpriced)}, which is neither priced nor a @kernel"
            return None, f"{name} has no passes: {why if unpriced else 'its steps could not be counted'}"
        if self.method.module or self.tally.declared:
            return 0.0, ""
        arguments = (self.system.b, self.system.x0.copy(), np.random.default_rng(self.seed))
        multiply_adds, unseen = observe(self._setup, self.system.A, *arguments, **self.parameters)
        if unseen:
            return None, f"{name} has no passes: its set-up {unseen}; call declare_work there"
        return multiply_adds, ""


class KernelStepper(Stepper):
    """Of a `@kernel` step, which a compiled loop repeats."""

    def __init__(self, method: Method, parameters: dict[str, Any], system: System, seed: Any) -> None:
        super().__init__(method, parameters, system, seed)
        # Compiled code checks no bounds, so an array of another shape would be judged by what lies beside it.
        x, name = position(getattr(self.state, "x", None)), method.name
        if not isinstance(x, np.ndarray) or x.shape != self.x.shape or x.dtype.kind not in "fiu":
            raise InputError(f"{name} must return a NamedTuple whose field x is an array of {self.x.size} real numbers")
        if method.floor:
            self.floor = floor = method.floor(self.state)
            if not isinstance(floor, np.ndarray) or (floor.shape, floor.dtype) != (system.b.shape, float):
                raise InputError(f"the floor of {name} must be an array of floats with an entry for each row")
        self._read_state()

    def advance(self, until: int, watched: bool) -> None:
        super().advance(until, watched)
        self._read_state()

    def unbilled_work(self) -> tuple[float | None, str]:
        return self._unbilled_if_compiled(self._unpriced)

    def _compile(self, witnesses: Witnesses) -> None:
        method = self.method
        if not method.compiled:
            assert method.step
            method.compiled["loop"] = Compiled(loop_of(method.step), method.module, method.allocates)
        loop, arguments = method.compiled["loop"], (self.state, witnesses, 0, True)
        self._steps = partial(loop.specialise(*arguments), self.state, witnesses)
        self._unpriced = loop.unpriced(*arguments) if self._steps(0, False)[1] < 0 else None

    def _read_state(self) -> None:
        self.x = _as_floats(position(self.state.x))
        if self.method.exhausted and self.method.exhausted(self.state):
            self.ending = f"{self.method.name} has reached its limit of accuracy"


class GeneratorStepper(Stepper):
    """Of a generator in plain NumPy. It has a count of its work only if it declares that."""

    def unbilled_work(self) -> tuple[float | None, str]:
        return 0.0 if self.tally.declared else None, ""

    def _compile(self, witnesses: Witnesses) -> None:
        self._unfinished = partial(compiled_unfinished.specialise(witnesses, self.x), witnesses)

    def _steps(self, count: int, watched: bool) -> tuple[int, int]:
        for k in range(count):
            try:
                x = next(self.state)
            except StopIteration:
                raise self._ended() from None
            self.x = self._checked(x)
            self.iterations += 1  # at once, as the next step may never end
            if watched and not self._unfinished(self.x):
                return k + 1, 0
        return count, 0

    def _checked(self, x: Any) -> np.ndarray:
        try:
            array = np.asarray(x)
        except ValueError:  # ragged, as from `yield x, r`
            array = np.array(None)
        if array.dtype.kind not in "fiub":
            what = "complex numbers" if array.dtype.kind == "c" else "None" if x is None else f"a {type(x).__name__}"
            step = self.iterations + 1
            raise InputError(f"{self.method.name} yielded {what} at step {step}; yield x, as real numbers")
        if array.shape != self.x.shape:
            raise self._misshapen(array.shape)
        return _as_floats(array)

    def _ended(self) -> InputError:
        name = self.method.name
        return InputError(
            f"{name} ended after {self.iterations} iterates; it must yield for ever, as the rule stops it"
        )

    def _misshapen(self, shape: tuple[int, ...]) -> InputError:
        name, step = self.method.name, self.iterations + 1
        return InputError(f"{name} yielded the shape {shape} at step {step}, but x has the shape {self.x.shape}")


def stepper_class(method: Method) -> type[Stepper]:
    """For a method as it is written: a generator stays in NumPy."""
    if method.style == "library":
        raise InputError(f"{method.name} has its own loop, so it cannot be run step by step")
    return KernelStepper if method.step else GeneratorStepper


def _as_floats(x: np.ndarray) -> np.ndarray:
    """In the one layout that the compiled tests read."""
    return x if x.dtype == np.float64 and x.flags.carray else np.array(x, np.float64)
