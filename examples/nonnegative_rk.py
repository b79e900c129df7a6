"""RK that keeps x nonnegative, in plain NumPy. It declares its work, so that a budget of passes can hold it.

kaczbench experiment=standard/tomography solver=examples/nonnegative_rk.py
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse as sp

from kaczbench.solvers import declare_work, method


@method(solves="equations")
def nonnegative_rk(A: Any, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> Iterator[np.ndarray]:
    A = A.toarray() if sp.issparse(A) else A
    norms, entries = (A * A).sum(axis=1), np.count_nonzero(A, axis=1)
    declare_work(entries.sum())
    while True:
        for i in rng.choice(b.size, 1000, p=norms / norms.sum()):
            x = np.maximum(x + (b[i] - A[i] @ x) / norms[i] * A[i], 0)
            declare_work(2 * entries[i])
            yield x
