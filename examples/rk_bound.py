"""Randomized Kaczmarz for dense A, with Strohmer and Vershynin's bound.

kaczbench theory examples/rk_bound.py
"""

from collections.abc import Iterator

import numpy as np

from kaczbench.solvers import Trajectory, bound, method


@method(solves="equations")
def my_rk(A: np.ndarray, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> Iterator[np.ndarray]:
    norms = np.sum(A * A, axis=1)
    while True:
        for i in rng.choice(len(A), size=100, p=norms / norms.sum()):
            x = x + (b[i] - A[i] @ x) / norms[i] * A[i]
            yield x


@bound(my_rk, "Strohmer and Vershynin", r"$\|x_k - x_*\|^2$")
def strohmer_vershynin(t: Trajectory) -> tuple[np.ndarray, np.ndarray]:
    t.require(len(t.sigma) == t.A.shape[1], "full column rank")
    errors = t.distance(t.x) ** 2
    return errors, (1 - t.sigma[-1] ** 2 / t.frobenius) ** t.k * errors[0]
