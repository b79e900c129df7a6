"""Calls into compiled code that cost microseconds, for where a whole solve may take little more."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import numpy as np

from ....problems.linalg.arrays import Matrix
from ....problems.linalg.work import spend
from ..primitives.rows import CSR, Rows, rows_of
from .compiler import Compiled

# What a compilation is wrapped in: whoever keeps a clock stops it there.
pause: ContextVar[Callable[[], AbstractContextManager[object]]] = ContextVar("pause", default=nullcontext)


class Entry:
    """A function of `frozen_rows` and of arguments whose types never vary. It returns its multiply-adds last.

    So it is compiled once for each layout, when first needed, and no call has to work out its types.
    """

    def __init__(self, function: Callable[..., tuple[Any, ...]]) -> None:
        self._compiled = Compiled(function, Path(function.__code__.co_filename))
        self._by_layout: dict[type, Callable[..., Any]] = {}

    def __call__(self, A: Rows, *arguments: Any) -> Any:
        if type(A) not in self._by_layout:
            with pause.get()():
                self._by_layout[type(A)] = self._compiled.specialise(A, *arguments)
        results = self._by_layout[type(A)](A, *arguments)
        spend(results[-1])
        return results[:-1]


def frozen_rows(A: Matrix) -> Rows:
    """As `rows_of`, but read-only whether A is or not, as numba would compile the two apart."""
    return _frozen(A) if isinstance(A, np.ndarray) else CSR(*map(_frozen, rows_of(A)))


def _frozen(array: np.ndarray) -> np.ndarray:
    view = array.view()
    view.flags.writeable = False
    return view
