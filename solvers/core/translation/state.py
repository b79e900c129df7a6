"""The state and the loop of a compiled generator."""

import weakref
from pathlib import Path
from typing import Any

import numba
import numpy as np
import scipy.sparse as sp
from numba.typed.typedlist import List

from ....problems.support.errors import InputError
from ..compiling.counting import unpriced
from ..interpreted import Interpreted
from ..measuring.witnesses import Witnesses
from .pauses import CLOSED, DUE, LINE, SIZE, STEPS, UNTIL, WATCHED
from .program import Program
from .source import refusal
from .sparse import Sparse


class Translated(Interpreted):
    """`variables` are what the set-up left, or None if it returned."""

    def __init__(self, program: Program, variables: dict[str, Any] | None, x: np.ndarray) -> None:
        super().__init__(program.name, iter(()), x.copy())
        self._program, self._variables = program, variables
        self._control = np.zeros(SIZE + 1, np.int64)
        self._cells = self._control.data  # quicker than the array for single entries

    def prepare(self, witnesses: Witnesses) -> None:
        if not isinstance(self._variables, dict):
            raise self._ended()
        loop, data = self._program.loop(self._variables)
        arguments = [self._control, witnesses, self.x, *(self._passed(*item) for item in data.items())]
        compiled = self._program.specialise(loop, arguments)
        self.iterates = compiled.get_overload(compiled.signatures[0])(*arguments)
        self.unpriced = unpriced(compiled)
        next(self.iterates)
        self._close = weakref.finalize(self, _close, self.iterates, self._control, arguments)
        self._close.atexit = False  # a step may still be under way

    def advance(self, count: int, witnesses: Witnesses, watched: bool) -> tuple[int, int]:
        control, before, multiply_adds = self._cells, self.yielded, 0
        control[UNTIL], control[WATCHED], control[DUE] = before + count, watched, not count
        while not control[DUE]:
            multiply_adds += self._resume()
        if count and control[SIZE] != self.x.size:
            raise self._misshapen((control[SIZE],))
        return self.yielded - before, 0 if self.unpriced else multiply_adds

    def _resume(self) -> Any:
        try:
            return next(self.iterates)
        except Exception as error:
            self._close.detach()  # there is nothing left to resume
            self.yielded = self._cells[STEPS]
            if isinstance(error, StopIteration):
                raise self._ended() from None
            place = f"{Path(self._program.file).name}, line {self._cells[LINE]}"
            raise InputError(f"{type(error).__name__} in step {self.yielded + 1}: {error} ({place})") from None
        finally:
            self.yielded = self._cells[STEPS]

    def _passed(self, name: str, value: Any) -> Any:
        try:
            numba.typeof(passed := _for_numba(value))
        except Exception:
            what = f"{name}, a {type(value).__name__}"
            reason = f"the loop cannot use {what}; it takes numbers, arrays, csr_array, and tuples or lists of those"
            raise refusal(self._program.file, self._program.line_of(name), reason) from None
        return passed


def _for_numba(value: Any) -> Any:
    if sp.issparse(value) and value.format in ("csr", "csc") and isinstance(value, sp.sparray):
        return Sparse(value)
    if isinstance(value, range):
        return np.arange(value.start, value.stop, value.step)
    if type(value) is tuple:
        return tuple(map(_for_numba, value))
    if isinstance(value, list):
        items = [_for_numba(item) for item in value]
        if all(isinstance(item, int | float | np.number) for item in items):
            items = np.array(items).tolist()  # all of one type
        return List(items) if items else List.empty_list(numba.float64)
    return value


def _close(iterates: Any, control: np.ndarray, arguments: list[Any]) -> None:
    """Let the loop return, and so free its arrays. It has borrowed `arguments`, which must live until then."""
    control[CLOSED] = True
    next(iterates, None)
