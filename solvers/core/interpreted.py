"""The state and the loop of a method in plain NumPy."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...problems.support.errors import InputError
from .measuring.witnesses import Witnesses, compiled_unfinished


class Interpreted:
    def __init__(self, name: str, iterates: Iterator[np.ndarray], x: np.ndarray) -> None:
        self.name, self.iterates, self.x = name, iterates, x
        self.yielded = 0
        self.unpriced: list[str] = []  # if it is compiled: what it calls that cannot be counted
        self._unfinished: Any = None

    def prepare(self, witnesses: Witnesses) -> None:
        self._unfinished = compiled_unfinished.specialise(witnesses, self.x)

    def advance(self, count: int, witnesses: Witnesses, watched: bool) -> tuple[int, int]:
        """As the compiled loop, but it counts no multiply-adds: the method declares them."""
        for k in range(count):
            try:
                x = next(self.iterates)
            except StopIteration:
                raise self._ended() from None
            self.x = self._checked(x)
            self.yielded += 1
            if watched and not self._unfinished(witnesses, self.x):
                return k + 1, 0
        return count, 0

    def _checked(self, x: Any) -> np.ndarray:
        try:
            array = np.asarray(x)
        except ValueError:  # ragged, as from `yield x, r`
            array = np.array(None)
        if array.dtype.kind not in "fiub":
            what = "complex numbers" if array.dtype.kind == "c" else "None" if x is None else f"a {type(x).__name__}"
            raise InputError(f"{self.name} yielded {what} at step {self.yielded + 1}; yield x, as real numbers")
        if array.shape != self.x.shape:
            raise self._misshapen(array.shape)
        return np.require(array, np.float64, ["C", "A", "W"])

    def _ended(self) -> InputError:
        return InputError(
            f"{self.name} ended after {self.yielded} iterates; it must yield for ever, as the rule stops it"
        )

    def _misshapen(self, shape: tuple[int, ...]) -> InputError:
        step = self.yielded + 1
        return InputError(f"{self.name} yielded the shape {shape} at step {step}, but x has the shape {self.x.shape}")
