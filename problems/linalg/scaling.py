"""Norms and units for numbers whose squares would overflow or vanish."""

import math

import numpy as np


def norm(v: np.ndarray) -> float:
    """The 2-norm of a vector, at any scale."""
    squares = float(np.vdot(v, v))  # unlike @, it does not warn of an overflow
    if 1e-280 < squares < math.inf:
        return math.sqrt(squares)
    with np.errstate(all="ignore"):
        peak = float(np.abs(v).max(initial=0))
        return peak * float(np.linalg.norm(v / peak)) if 0 < peak < math.inf else peak


def unit(size: float) -> float:
    """The power of two next below `size`, or 1 for 0. Dividing by it rounds nothing."""
    return math.ldexp(0.5, math.frexp(size)[1]) if size else 1.0
