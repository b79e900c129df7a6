"""The plain stopping test, which reads every row."""

from pathlib import Path

import numpy as np

from ..compiling.compiler import Compiled, unbilled
from ..primitives.rows import Rows, residuals


def _test_rows(
    A: Rows, b: np.ndarray, x: np.ndarray, floor: np.ndarray, rows: np.ndarray, r: np.ndarray, maximum: bool
) -> float:
    """The 2-norm or maximum norm of max(Ax - b, floor)."""
    for xj in x:
        if not np.isfinite(xj):
            return np.nan
    residuals(A, b, x, rows, r)
    squares, largest = _sizes(r, floor, 1.0)
    if np.isnan(squares):
        return np.nan
    unit = 1.0
    if largest > 1e100 or 0 < largest < 1e-100:  # the squares are at risk of overflowing or vanishing
        unit = max(largest, 1e-300)
        squares, _ = _sizes(r, floor, 1 / unit)
    return largest if maximum else unit * np.sqrt(squares)


@unbilled
def _sizes(r: np.ndarray, floor: np.ndarray, factor: float) -> tuple[float, float]:
    """The sum of squares and the largest size of factor * max(r, floor)."""
    squares = largest = 0.0
    for i in range(r.size):
        clipped = factor * (floor[i] if r[i] < floor[i] else r[i])
        squares, largest = squares + clipped * clipped, max(largest, abs(clipped))
    return squares, largest


compiled_test = Compiled(_test_rows, Path(__file__))
