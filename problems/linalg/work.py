"""The multiply-adds that NumPy, BLAS and LAPACK do for a method, which its `passes` include.

They are declared by formulas in the sizes alone, so that no machine changes them. Kernels are counted as they run.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from numbers import Real

from ..support.errors import InputError
from .arrays import Matrix


@dataclass
class Tally:
    multiply_adds: float = 0.0
    declared: bool = False  # whether a user's method has vouched for the count, by `declare_work`
    seconds: float = 0.0  # the CPU time of other threads that have worked for it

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

    A kernel that calls what has no price, such as BLAS through an intrinsic, calls this beside it.
    """
    if tally := _current.get():
        tally.multiply_adds += multiply_adds


def spend_seconds(seconds: float) -> None:
    """Bill the running baseline for the CPU time of a thread that it has waited for."""
    if tally := _current.get():
        tally.seconds += seconds


def declare_work(multiply_adds: float) -> None:
    """Add what your NumPy code has just done to the ``passes`` of your method.

    Call it in a generator, or in the set-up of a compiled method. `squared_row_norms` and kernels count themselves.

    Parameters
    ----------
    multiply_adds : float
        Such as ``2 * a.size`` for a projection on the row a.

    Examples
    --------
    >>> import kaczbench as kb
    >>> from kaczbench.solvers import declare_work
    >>> @kb.method(solves="equations")
    ... def landweber(A, b, x, rng):
    ...     while True:
    ...         x = x + A.T @ (b - A @ x)
    ...         declare_work(2 * A.size)
    ...         yield x
    >>> kb.solve([[1, 0], [0, 1]], [3, 4], landweber).passes
    2.0
    """
    if not isinstance(multiply_adds, int | float | Real) or not 0 <= multiply_adds < math.inf:  # Real alone is slow
        raise InputError(f"declare_work takes a finite number of multiply-adds, at least 0, not {multiply_adds!r:.40}")
    if tally := _current.get():
        tally.multiply_adds += float(multiply_adds)
        tally.declared = True


def one_pass(A: Matrix) -> int:
    """The multiply-adds of one product Ax: mn, or the number of stored entries."""
    return A.size
