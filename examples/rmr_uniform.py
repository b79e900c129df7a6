"""RMR with its blocks drawn uniformly, not by their norms: a reading of the RMR paper's Table 11.

It reuses the built-in step, which is internal. See docs/reproduction.md.
"""

from typing import Any

import numpy as np

from kaczbench.solvers import method, weighted
from kaczbench.solvers.inequalities import rmr


@method(rmr.step, allocates=False)
def rmr_uniform(
    A: Any, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, alpha: float = 1.0, block_size: int = 20
) -> rmr.State:
    blocks = rmr.consecutive_blocks(A, b, block_size, rng)
    return rmr.State(x, blocks._replace(choices=weighted(np.ones(blocks.choices.weights.size), rng)), alpha)
