"""A user's method can change neither the system that judges it nor the caller's arrays.

It first gets read-only views, so a method that only reads costs no copy. If it fails on those, it is run again on
copies, which are made off the clock.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...problems.linalg.arrays import Matrix, entries
from ...problems.support.errors import InputError
from ...problems.system import System
from .result import Result

Lend = Callable[[System], System]  # gives the system that a method is set up on
SMALL = 2**20  # bytes of A, up to which a spare is kept to put it back; b always has one
WRITES = "needs to write into A or b, so it ran on copies; if that is a slip, look for a missing b.copy()"


class CallersFault(Exception):
    """Its cause was raised by the caller's own code, such as a callback, so a second attempt would not help."""


def protected(attempt: Callable[[Lend], Result], system: System, name: str) -> Result:
    """The result of the first attempt that works and leaves the system as it was."""
    seal = _Seal(system, name)
    try:
        result = attempt(System.read_only)
    except CallersFault:
        raise
    except Exception:  # libraries refuse a read-only array in many ways; any other fault will come again
        pass
    else:
        if not seal.restore():
            return result
    finally:
        seal.restore()
    result = attempt(System.copy)
    return replace(result, notes=(*result.notes, f"{name} {WRITES}"))


class _Seal:
    """Some routines write into a read-only array: SciPy's BLAS and LAPACK under `overwrite_a`, and `np.add.at`."""

    def __init__(self, system: System, name: str) -> None:
        A, self._name = system.A, name
        parts = [A] if isinstance(A, np.ndarray) else [A.data, A.indices, A.indptr]
        is_small = entries(A).nbytes <= SMALL
        self._spares = [(array, array.copy()) for array in [system.b, *(parts if is_small else [])]]
        self._sketched = None if is_small else (A, _sketch(A))

    def restore(self) -> bool:
        """Undo any change, once. Returns whether there was one."""
        changed = [(array, spare) for array, spare in self._spares if not np.array_equal(array, spare)]
        sketched, self._spares, self._sketched = self._sketched, [], None
        for array, spare in changed:
            if array.flags.writeable:
                array[...] = spare
        is_lost = sketched and not np.array_equal(_sketch(sketched[0]), sketched[1])
        if is_lost or not all(array.flags.writeable for array, _ in changed):
            raise InputError(
                f"{self._name} has overwritten the system by a routine that ignores the read-only flag, as SciPy's do "
                "under overwrite_a; let it work on A.copy(), and load the system again"
            )
        return bool(changed)


def _sketch(A: Matrix) -> np.ndarray:
    """A product that any change would alter. It avoids BLAS, whose rounding depends on its threads."""
    v = 2 + np.cos(np.arange(A.shape[1]))
    return np.einsum("ij,j->i", A, v) if isinstance(A, np.ndarray) else A @ v
