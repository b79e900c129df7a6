"""Tall matrices that are hard in different ways. `auto` was tuned on those of `TUNED`, and never on `HELD_OUT`."""

from collections.abc import Callable

import numpy as np
import scipy.sparse as sp
from numpy.random import Generator

from kaczbench.problems import System
from kaczbench.problems.generators import matrices
from kaczbench.problems.linalg.arrays import Matrix
from kaczbench.problems.system import Kind

Family = Callable[[Generator, int, int], Matrix]


def gaussian(rng: Generator, m: int, n: int) -> Matrix:
    return rng.standard_normal((m, n))


def heavy_tails(rng: Generator, m: int, n: int) -> Matrix:
    return gaussian(rng, m, n) / np.sqrt(rng.standard_exponential((m, n)))  # Student's t with two degrees of freedom


def scaled_rows(rng: Generator, m: int, n: int) -> Matrix:
    return gaussian(rng, m, n) * 10 ** rng.uniform(-2, 2, (m, 1))


def scaled_columns(rng: Generator, m: int, n: int) -> Matrix:
    return gaussian(rng, m, n) * np.logspace(0, 3, n)


def correlated_columns(rng: Generator, m: int, n: int) -> Matrix:
    return gaussian(rng, m, n) @ np.linalg.cholesky(0.95 ** np.abs(np.subtract.outer(range(n), range(n)))).T


def sparse(rng: Generator, m: int, n: int) -> Matrix:
    return matrices.sparse.draw(rng, m=4 * m, n=2 * n, density=5 / n)


def sparse_scaled_columns(rng: Generator, m: int, n: int) -> Matrix:
    return sp.csr_array(sparse(rng, m, n) * np.logspace(0, 2, 2 * n)).sorted_indices()


def signs(rng: Generator, m: int, n: int) -> Matrix:
    return np.sign(gaussian(rng, m, n))


def few_factors(rng: Generator, m: int, n: int) -> Matrix:
    return gaussian(rng, m, 5) @ gaussian(rng, 5, n) + 0.3 * gaussian(rng, m, n)


def lognormal_with_signs(rng: Generator, m: int, n: int) -> Matrix:
    return rng.lognormal(0, 1, (m, n)) * signs(rng, m, 1)


def sorted_clusters(rng: Generator, m: int, n: int) -> Matrix:
    return 3 * gaussian(rng, 20, n)[np.arange(m) * 20 // m] + gaussian(rng, m, n)


def sparse_popular_columns(rng: Generator, m: int, n: int) -> Matrix:
    """As words in texts: the j-th column is used in proportion to 1 / j."""
    weights, count = 1 / np.arange(1, 2 * n + 1), 60 * m
    where = rng.integers(4 * m, size=count), rng.choice(2 * n, count, p=weights / weights.sum())
    return sp.csr_array((rng.standard_normal(count), where), shape=(4 * m, 2 * n))


TUNED = (gaussian, heavy_tails, scaled_rows, scaled_columns, correlated_columns, sparse, sparse_scaled_columns)
HELD_OUT = (signs, few_factors, lognormal_with_signs, sorted_clusters, sparse_popular_columns)


def posed(A: Matrix, kind: Kind, slack: bool, rng: Generator) -> System:
    """Slack and noise are in proportion to each row's share of b."""
    m, n = A.shape
    b, sizes = A @ rng.standard_normal(n), np.sqrt((A * A).sum(axis=1) / n)
    if kind == "least_squares":
        b += sizes * rng.standard_normal(m)
    elif slack:
        b += sizes * rng.uniform(0.1, 1, m)
    return System(A, b, kind)
