"""A user's method can change neither the system that judges it nor the caller's arrays.

It first gets read-only views, so a method that only reads costs no copy. If it fails on those, it is run again on
copies, which are made off the clock.
"""

import zlib
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...problems.support.errors import InputError
from ...problems.system import System
from .result import Result

Lend = Callable[[System], System]  # gives the system that a method is set up on
SMALL = 2**20  # bytes of an array that are worth keeping in order to put it back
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
        self._name, room = name, max(SMALL, system.b.nbytes)
        self._arrays = [(a, a.copy() if a.nbytes <= room else zlib.crc32(a.data)) for a in _arrays(system)]

    def restore(self) -> bool:
        """Undo any change, once. Returns whether there was one."""
        arrays, self._arrays, changed, lost = self._arrays, [], False, False
        for array, before in arrays:
            if isinstance(before, int):
                lost |= zlib.crc32(array.data) != before
            elif not np.array_equal(array, before):
                changed, lost = True, lost or not array.flags.writeable
                if array.flags.writeable:
                    array[...] = before
        if lost:
            raise InputError(
                f"{self._name} has overwritten the system by a routine that ignores the read-only flag, as SciPy's do "
                "under overwrite_a; let it work on A.copy(), and load the system again"
            )
        return changed


def _arrays(system: System) -> list[np.ndarray]:
    A = system.A
    return [system.b, A] if isinstance(A, np.ndarray) else [system.b, A.data, A.indices, A.indptr]
