"""How a rule is tested exactly after every step, at the cost of about one row.

Each rule compares a norm of a residual with a limit. A full test also leaves two witnesses that can
prove later iterates unfinished without another one:

* the suspects, rows whose violation alone exceeded the limit;
* the tangent, a linear function that lies below the norm everywhere, because the norm is convex.

Only when both fail is the next full test made. So no iterate that meets the rule is passed over.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from .compiler import Compiled, unbilled
from .rows import Point, Rows, axpy, dot, residuals


class Witnesses(NamedTuple):
    A: Rows
    b: np.ndarray
    suspects: np.ndarray
    span: np.ndarray  # the suspects still standing are suspects[span[0]:span[1]]
    slope: np.ndarray  # (1, n): the tangent is slope'x - offset
    offset: np.ndarray  # one number
    limit: float


@unbilled
def unfinished(w: Witnesses, x: Point) -> bool:
    """True only if x fails the rule. False means that a full test must decide."""
    while w.span[0] < w.span[1]:
        i = int(w.suspects[w.span[0]])
        if dot(w.A, i, x) - w.b[i] > w.limit:
            return True
        w.span[0] += 1
    return dot(w.slope, 0, x) - w.offset[0] > w.limit


def _test_rows(
    w: Witnesses, x: np.ndarray, floor: np.ndarray, rows: np.ndarray, r: np.ndarray, maximum: bool, renew: bool
) -> float:
    """The 2-norm or maximum norm of max(Ax - b, floor). With `renew`, also new witnesses."""
    for xj in x:
        if not np.isfinite(xj):
            return np.nan
    residuals(w.A, w.b, x, rows, r)
    squares, largest = _sizes(r, floor, 1.0)
    if np.isnan(squares):
        return np.nan
    unit = 1.0
    if largest > 1e100 or 0 < largest < 1e-100:  # the squares are at risk of overflowing or vanishing
        unit = max(largest, 1e-300)
        squares, _ = _sizes(r, floor, 1 / unit)
    if renew:
        _renew(w, x, floor, r, maximum, unit)
    return largest if maximum else unit * np.sqrt(squares)


@unbilled
def _sizes(r: np.ndarray, floor: np.ndarray, factor: float) -> tuple[float, float]:
    """The sum of squares and the largest size of factor * max(r, floor)."""
    squares = largest = 0.0
    for i in range(r.size):
        clipped = factor * (floor[i] if r[i] < floor[i] else r[i])
        squares, largest = squares + clipped * clipped, max(largest, abs(clipped))
    return squares, largest


@unbilled
def _renew(w: Witnesses, x: np.ndarray, floor: np.ndarray, r: np.ndarray, maximum: bool, unit: float) -> None:
    slope, factor = w.slope[0], 1 / unit
    for j in range(slope.size):
        slope[j] = 0.0
    count, height, weight = 0, 0.0, 0.0
    for i in range(r.size):
        if r[i] > 0 or floor[i] == -np.inf:
            ri = factor * r[i]
            axpy(w.A, i, ri, slope)
            height, weight = height + ri * ri, weight + abs(ri)
            if r[i] > w.limit:
                w.suspects[count] = i
                count += 1
    scale = 0.0 if height == 0 else 1 / (weight if maximum else np.sqrt(height))  # by the dual norm
    for j in range(slope.size):
        slope[j] *= scale
    w.span[0], w.span[1], w.offset[0] = 0, count, dot(w.slope, 0, x) - height * scale * unit


compiled_test = Compiled(_test_rows, Path(__file__))
compiled_unfinished = Compiled(unfinished, Path(__file__))
