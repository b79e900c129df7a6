"""The stepper of a compiled generator."""

import weakref
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numba.typed
import numpy as np
import scipy.sparse as sp

from ...problems.support.errors import InputError
from ..core.protection import CallersFault
from ..core.steppers import GeneratorStepper
from ..core.user_code import refusal
from ..core.witnesses import Witnesses
from .internals import Sparse
from .pauses import CLOSED, DUE, LINE, SIZE, STEPS, UNTIL, WATCHED
from .program import Program

List: Any = numba.typed.List
FIRST_ALLOWANCE, ALLOWANCE_PER_RUN = 2.0, 1e-3  # seconds


@dataclass
class Checks:
    """What check.py remembers of one loop, with one choice of parameters, on systems of one shape."""

    seconds: float  # that it may still spend
    fault: str = ""  # why the NumPy form has to run
    note: str = ""  # why the two cannot be compared


class TranslatedStepper(GeneratorStepper):
    """Its `state` is the variables that the set-up left, or None if that returned."""

    def unbilled_work(self) -> tuple[float | None, str]:
        return self._unbilled_if_compiled(self._unpriced)

    def advance(self, until: int, watched: bool) -> None:
        try:
            super().advance(until, watched)
        except InputError as error:  # no write into the system compiles, so copies would only cost a compilation
            raise CallersFault(error) from None

    def close(self) -> None:
        """Later checks may take as long as the runs have."""
        self.checks.seconds += self.seconds + ALLOWANCE_PER_RUN

    def _setup_function(self) -> Callable[..., Any]:
        if not self.method.compiled:
            self.method.compiled.update(program=Program(self.method.setup), checks={})
        self.program: Program = self.method.compiled["program"]
        return self.program.setup()

    def _compile(self, witnesses: Witnesses) -> None:
        if not isinstance(self.state, dict):
            raise self._ended()
        self.x = self.system.x0.copy()  # as in NumPy, what the set-up does to x shows only in the first iterate
        self._control = np.zeros(SIZE + 1, np.int64)
        self._cells = self._control.data  # quicker than the array for single entries
        loop, data = self.program.loop(self.state)
        A, lists, checks = self.system.A, {}, self.method.compiled["checks"]
        case = loop, repr(self.parameters), type(A), A.shape, self.system.b.flags.writeable
        self.checks: Checks = checks.setdefault(case, Checks(FIRST_ALLOWANCE / (1 + len(checks))))  # a sweep has many
        arguments = [self._control, witnesses, self.x, *(self._passed(*item, lists) for item in data.items())]
        self._iterates = self.program.specialise(loop, arguments)(*arguments)
        self._unpriced = loop.unpriced(*arguments) if next(self._iterates) < 0 else None
        self._close = weakref.finalize(self, _close, self._iterates, self._control, arguments)
        self._close.atexit = False  # a step may still be under way

    def _steps(self, count: int, watched: bool) -> tuple[int, int]:
        control, before, multiply_adds = self._cells, self.iterations, 0
        control[UNTIL], control[WATCHED], control[DUE] = before + count, watched, not count
        while not control[DUE]:
            multiply_adds += self._resume()
        if count and control[SIZE] != self.x.size:
            raise self._misshapen((control[SIZE],))
        return self.iterations - before, multiply_adds

    def _resume(self) -> Any:
        try:
            return next(self._iterates)
        except Exception as error:
            self._close.detach()  # there is nothing left to resume
            self.iterations = self._cells[STEPS]
            if isinstance(error, StopIteration):
                raise self._ended() from None
            place = f"{Path(self.program.file).name}, line {self._cells[LINE]}"
            raise InputError(f"{type(error).__name__} in step {self.iterations + 1}: {error} ({place})") from None
        finally:
            self.iterations = self._cells[STEPS]

    def _passed(self, name: str, value: Any, lists: dict[int, Any]) -> Any:
        try:
            numba.typeof(passed := _for_numba(value, lists))
        except Exception:
            what = f"{name}, a {type(value).__name__}"
            reason = f"the loop cannot use {what}; it takes numbers, arrays, csr_array, and tuples or lists of those"
            raise refusal(self.program.file, self.program.line_of(name), reason) from None
        return passed


def _for_numba(value: Any, lists: dict[int, Any]) -> Any:
    """`lists` holds those converted so far, so that two names for one list remain so."""
    if sp.issparse(value) and value.format in ("csr", "csc") and isinstance(value, sp.sparray):
        return Sparse(value)
    if isinstance(value, range):
        return np.arange(value.start, value.stop, value.step)
    if type(value) is tuple:
        return tuple(_for_numba(item, lists) for item in value)
    if isinstance(value, list) and id(value) not in lists:
        items = [_for_numba(item, lists) for item in value]
        if all(isinstance(item, int | float | np.number) for item in items):
            items = np.array(items).tolist()  # all of one type
        lists[id(value)] = List(items) if items else List.empty_list(numba.float64)
    return lists.get(id(value), value)


def _close(iterates: Any, control: np.ndarray, arguments: list[Any]) -> None:
    """Let the loop return, and so free its arrays. It has borrowed `arguments`, which must live until then."""
    control[CLOSED] = True
    next(iterates, None)
