"""x*: the solution that the error of an iterate is measured from."""

from typing import NamedTuple

import numpy as np

from .linalg.arrays import entries
from .linalg.least_norm import least_norm, null_part
from .linalg.scaling import norm, unit
from .system import System

MANY = "the system has many solutions, and x* is the one nearest to x0"
NOT_A_SOLUTION = "the stated solution does not solve the system, so x* is computed; the rule truth measures from it"


class Reference(NamedTuple):
    x: np.ndarray
    notes: tuple[str, ...] = ()


def nearest(system: System) -> Reference:
    """The minimiser of |Ax - b| that is nearest to x0. A known solution is kept to the last bit if it is that one."""
    A, known = system.A, system.solution
    if known is not None and system.b.any() and _solves(system, known):
        shift = null_part(A, system.x0 - known)
        return Reference(known + shift, (MANY,) if shift.any() else ())
    x = least_norm(A, system.b).x + null_part(A, system.x0)
    return Reference(x, () if known is None or _solves(system, known) else (NOT_A_SOLUTION,))


def _solves(system: System, x: np.ndarray) -> bool:
    """Whether A'(Ax - b) = 0, but for rounding."""
    A, b = system.A, system.b
    size = norm(entries(A))
    terms = size * norm(x) + norm(b)
    return norm(A.T @ ((A @ x - b) / unit(terms))) <= 1e-12 * size
