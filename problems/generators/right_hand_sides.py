"""The papers' ways to make b for a given A."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from scipy.sparse.linalg import lsqr

from ..linalg.arrays import Matrix
from ..support.errors import InputError
from ..system import System

Recipe = Literal["slack", "tight", "halfnormal", "consistent", "inconsistent"]

FORMULAS = {
    "slack": "Ax <= b with b = A(x1 + x2)/2 + U[0.1, 1]",
    "tight": "Ax <= b with b = A(x1 + x2)/2",
    "halfnormal": "Ax <= b with b = Ax1 + |N(0, 1)|",
    "consistent": "Ax = b with b = Ax1",
    "inconsistent": "min |Ax - b| with b = Ax1 + r, A'r = 0",
}


def pose(
    A: Matrix,
    recipe: Recipe,
    rng: np.random.Generator,
    between: Sequence[float] | None = None,
    sparsity: int | None = None,
) -> System:
    """The system that `FORMULAS` gives. x1 and x2 are standard normal, or uniform `between` two numbers.

    With `sparsity`, both are zero outside that many random places.
    """
    m, n = A.shape
    x1, x2 = rng.uniform(between[0], between[1], (2, n)) if between else rng.standard_normal((2, n))
    if sparsity:
        x1, x2 = sparsified(np.array([x1, x2]), sparsity, rng)
    match recipe:
        case "slack":
            return System(A, A @ ((x1 + x2) / 2) + rng.uniform(0.1, 1, m))
        case "tight":
            return System(A, A @ ((x1 + x2) / 2))
        case "halfnormal":
            return System(A, A @ x1 + np.abs(rng.standard_normal(m)))
        case "consistent":
            return System(A, A @ x1, "equations", solution=x1)
        case "inconsistent":
            return System(A, A @ x1 + orthogonal_noise(A, rng), "least_squares", solution=x1)


def sparsified(x: np.ndarray, sparsity: int, rng: np.random.Generator) -> np.ndarray:
    """x, or each of its rows, with zeros in all but `sparsity` random places. A larger support contains a smaller."""
    n = x.shape[-1]
    if sparsity > n:
        raise InputError(f"sparsity must be at most the number of columns, {n}, not {sparsity}")
    return np.where(rng.permutation(n) < sparsity, x, 0.0)


def orthogonal_noise(A: Matrix, rng: np.random.Generator) -> np.ndarray:
    """A standard normal vector, projected on the null space of A'."""
    m, n = A.shape
    if m <= n:
        raise InputError(f"an inconsistent right-hand side needs more rows than columns, and A is {m} x {n}")
    r = rng.standard_normal(m)
    for _ in range(2):  # the second pass removes what rounding left
        r -= A @ lsqr(A, r, atol=1e-13, btol=1e-13, conlim=0, iter_lim=50 * n)[0]
    return r


def perturbed(system: System, noise: float, corrupted: float, corruption: float, rng: np.random.Generator) -> System:
    """The system with b + e. `noise` is |e| / |b| for a white e, and `corrupted` the share of entries that are off.

    Those are off by U(-corruption, corruption) times the root mean square of b. Infinite bounds stay as they are.
    """
    finite = np.isfinite(system.b)
    m, size = int(finite.sum()), np.linalg.norm(system.b[finite])
    if size == 0:
        raise InputError("noise and corrupted are relative to the size of b, and this problem's b is zero")
    # All three are drawn whatever the levels, so that a sweep over one level changes nothing else.
    white, order, gross = rng.standard_normal(m), rng.permutation(m), rng.uniform(-1, 1, m)
    error = white * (noise * size / np.linalg.norm(white))
    hit = order[: max(1, round(corrupted * m)) if corrupted else 0]
    error[hit] += gross[hit] * (corruption * size / np.sqrt(m))
    b = system.b.copy()
    b[finite] += error
    if system.kind == "inequalities":
        notes = [*system.notes, "b is perturbed, so the system may be infeasible"]
        return replace(system, b=b, solution=None, program=None, notes=notes)
    return replace(system, b=b, solution=None, noise=math.hypot(system.noise or 0.0, np.linalg.norm(error)))
