"""The box lower <= x_j <= upper, in which ART and SIRT can keep their iterates."""

import math
from typing import NamedTuple

import numpy as np

from ...problems.support.errors import InputError
from ..core.compiling.compiler import kernel, when
from ..core.primitives.rows import CSR, Rows


class Box(NamedTuple):
    lower: float
    upper: float
    bounded: bool


def enter_box(x: np.ndarray, lower: float | None, upper: float | None) -> Box:
    """Project the starting point x on the box. None stands for no bound."""
    lower, upper = -math.inf if lower is None else lower, math.inf if upper is None else upper
    if lower > upper or lower == math.inf or upper == -math.inf:
        raise InputError(f"no number lies between lower={lower:g} and upper={upper:g}")
    if bounded := math.isfinite(lower) or math.isfinite(upper):
        np.clip(x, lower, upper, out=x)
    return Box(lower, upper, bounded)


@kernel
def clipped(value: float, lower: float, upper: float) -> float:
    """A NaN stays one, so that the run reports it."""
    value = lower if value < lower else value
    return upper if value > upper else value


def axpy_in_box(A: Rows, i: int, step: float, x: np.ndarray, box: Box) -> None:
    """x += step * a_i, projected on the box. x must be in it before."""
    raise NotImplementedError


@when(axpy_in_box, A=np.ndarray, reorder=True)
def _(A: Rows, i: int, step: float, x: np.ndarray, box: Box) -> None:
    for j in range(A.shape[1]):
        x[j] = clipped(x[j] + step * A[i, j], box.lower, box.upper)


@when(axpy_in_box, A=CSR)
def _(A: Rows, i: int, step: float, x: np.ndarray, box: Box) -> None:
    for p in range(A.indptr[i], A.indptr[i + 1]):
        j = A.indices[p]
        x[j] = clipped(x[j] + step * A.data[p], box.lower, box.upper)
