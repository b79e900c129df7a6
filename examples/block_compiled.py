"""An averaged block method in plain NumPy, compiled by one flag. It is the method `rabk`, and about as fast.

kaczbench check examples/block_compiled.py
kaczbench solver=examples/block_compiled.py problem=gaussian problem.rhs=consistent
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from kaczbench.solvers import draw, method, squared_row_norms, weighted


@method(solves="equations", compile=True)
def averaged_block(A: Any, b: np.ndarray, x: np.ndarray, rng: Any, *, block_size: int = 30) -> Iterator[np.ndarray]:
    order = rng.permutation(len(b))
    starts = np.arange(0, len(b), block_size)
    blocks = weighted(np.add.reduceat(squared_row_norms(A)[order], starts), rng)
    while True:
        start = starts[draw(blocks)]
        rows = order[start : start + block_size]
        block = A[rows]
        r = b[rows] - block @ x
        g = block.T @ r
        length = g @ g
        if length > 0:
            x += (r @ r) / length * g
        yield x
