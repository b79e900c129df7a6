"""SKM with heavy-ball momentum, in plain NumPy: x += momentum * (x - previous x) + the SKM step.

kaczbench check examples/heavy_ball.py
kaczbench experiment=rmr/table3 trials=3 solver=examples/heavy_ball.py solver.momentum=0.4
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse as sp

from kaczbench.solvers import declare_work, method


@method(solves="inequalities")
def heavy_ball(
    A: Any,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    beta: int = 100,
    delta: float = 1.0,
    momentum: float = 0.3,
) -> Iterator[np.ndarray]:
    m, previous = A.shape[0], x
    while True:
        sample = rng.choice(m, min(beta, m), replace=False)
        rows = A[sample]
        violations = rows @ x - b[sample]
        i, violation = sample[violations.argmax()], violations.max()
        x, previous = x + momentum * (x - previous), x
        declare_work(rows.size + x.size)  # optional: multiply-adds, for the method's passes
        if violation > 0:
            a = A[[i]].toarray()[0] if sp.issparse(A) else A[i]
            x -= delta * violation / (a @ a) * a
            declare_work(2 * a.size)
        yield x
