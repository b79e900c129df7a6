"""GRABP's number of blocks and RMR's block size, which both papers tie to |A|_2^2."""

from math import ceil
from typing import Literal

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import floor_of_squared_norm, squared_norm
from ...problems.support.parameters import Count

Size = Count | Literal["norm", "norm_ceil"]


def resolved(size: Size, A: Matrix) -> int:
    """From 1 to m. "norm" is the floor of |A|_2^2 and "norm_ceil" its ceiling; an exact 56 is 56 either way."""
    if size == "norm":
        size = floor_of_squared_norm(A)
    elif size == "norm_ceil":
        size = max(1, ceil(squared_norm(A) * (1 - 1e-9)))
    return min(size, A.shape[0])
