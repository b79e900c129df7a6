"""The multiply-adds that NumPy, BLAS and LAPACK do for a method, which its `passes` include.

They are declared by formulas in the sizes alone, so that no machine changes them. Kernels are counted as they run
and declare nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from .system import Matrix, entries


@dataclass
class Tally:
    multiply_adds: float = 0.0

    @contextmanager
    def open(self) -> Iterator[None]:
        """Take what this thread spends meanwhile."""
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)


_current: ContextVar[Tally | None] = ContextVar("tally", default=None)


def spend(multiply_adds: float) -> None:
    """Bill the running method for a library's work in its set-up, or in a baseline. Outside a run it does nothing.

        r = b - A @ x
        spend(one_pass(A))

    The functions of spectrum.py (row norms, Gram matrices, eigenvalues) bill themselves. A copy or a transpose
    multiplies nothing, and a set-up's work on single vectors is not billed. A baseline that spends nothing has
    no passes.
    """
    if tally := _current.get():
        tally.multiply_adds += multiply_adds


def one_pass(A: Matrix) -> int:
    """The multiply-adds of one product Ax: mn, or the number of stored entries."""
    return entries(A).size
