"""The kernels' random draws, callable from Python."""

from collections.abc import Iterator
from typing import Any

import numba
import numpy as np
from numpy.random import Generator

from kaczbench.solvers.core import sampling

Array = np.ndarray
Iterates = Iterator[Array]

jit: Any = numba.njit
resample, draw, draw_pair = jit(sampling.resample), jit(sampling.draw), jit(sampling.draw_pair)
search, uniform = jit(sampling.search), jit(sampling.uniform)


def by_norm(A: Array, rng: Generator) -> Any:
    return sampling.weighted(np.sum(A * A, axis=1), rng)
