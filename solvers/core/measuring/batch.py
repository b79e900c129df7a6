"""A curve's samples, measured many at a time: one product of matrices reads A once for them all."""

import numpy as np

from ....problems.linalg.arrays import entries
from .monitor import Monitor

WIDEST = 64  # iterates
BLOCK = 2**16  # residuals held at a time, so that they stay in the cache


def batch_size(monitor: Monitor) -> int:
    """How many iterates may wait, in at most a quarter of the memory of A. It is 0 where waiting gains nothing."""
    A = monitor.system.A
    size = min(entries(A).size // (4 * A.shape[1]), WIDEST)
    return size if size >= 4 and monitor.target is None else 0


def measure_together(monitor: Monitor, iterates: list[np.ndarray], counting: bool) -> list[tuple[float, float | None]]:
    """The error of each iterate, and if `counting` the share of the constraints that it satisfies."""
    A, b, rule = monitor.system.A, monitor.system.b, monitor.rule
    X, rows = np.array(iterates), BLOCK // len(iterates)
    satisfied, sizes, gradients = np.zeros(len(X)), np.zeros(len(X)), np.zeros(X.shape)
    for start in range(0, b.size, rows):
        block = A if rows >= b.size else A[start : start + rows]
        R = np.ascontiguousarray(X @ block.T)
        R -= b[start : start + rows]
        if counting:
            satisfied += [np.count_nonzero(met) for met in R <= 0]
        if monitor.system.kind == "inequalities":
            np.maximum(R, 0.0, out=R)
        if rule == "normal":
            gradients += (R / monitor.b_unit) @ block
        elif rule == "max_violation":
            sizes = np.maximum(sizes, np.abs(R, out=R).max(axis=1))
        else:
            sizes += np.einsum("ij,ij->i", R, R)
    if rule != "max_violation":
        sizes = np.linalg.norm(gradients, axis=1) if rule == "normal" else np.sqrt(sizes)

    errors = [
        size / monitor.scale if 1e-140 < size < 1e140 else monitor.error(x)  # squares may overflow or vanish
        for size, x in zip(sizes.tolist(), iterates, strict=True)
    ]
    shares = (satisfied / b.size).tolist() if counting else [None] * len(errors)
    return list(zip(errors, shares, strict=True))
