"""De Loera, Haddock and Needell, "A sampling Kaczmarz-Motzkin algorithm for linear feasibility" (2017).

The paper's lambda is delta, and its L_2 is L.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from math import floor, log2
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull

from ...problems.support.errors import InputError
from .declaration import Sides, bound
from .trajectory import Trajectory

LARGEST_RANK = 6  # for L_inf: each further dimension multiplies the number of a hull's facets


@bound("motzkin", "Proposition 1", "$d(x, P)^2$")
def proposition_1(t: Trajectory, *, delta: float) -> Sides:
    """Its first inequality, which implies the second, as L_inf^2 <= m L^2."""
    t.require_unit_rows()
    d = t.distance(t.x)
    return d**2, (1 - (2 * delta - delta**2) / L_inf(t) ** 2) ** t.k * d[0] ** 2


@bound("skm", "Theorem 1", "$d(x, P)^2$")
def theorem_1(t: Trajectory, *, delta: float) -> Sides:
    """Its closed form, which takes V_k at its worst, m."""
    d = t.distance(t.x)
    return d**2, _factor(t, delta, len(t.A)) ** t.k * d[0] ** 2


@bound("skm", "Theorem 1, sharper", "$d(x, P)^2$")
def theorem_1_sharper(t: Trajectory, *, beta: int | None, delta: float) -> Sides:
    """A step's factor is known before the step, so d^2 over a trial's own product of them is a supermartingale."""
    violated = np.sum(t.x[:-1] @ t.A.T > t.b, axis=1)
    V = np.maximum(violated, len(t.A) - sample_size(t, beta) + 1)
    d = t.distance(t.x)
    return d**2, np.cumprod(np.append(d[0] ** 2, _factor(t, delta, V)))


@bound("skm", "Theorem 2", "no certificate")
def theorem_2(t: Trajectory, *, delta: float) -> Sides:
    return uncertified(t, lambda unit: (1.0, _factor(unit, delta, len(t.A))))


def uncertified(t: Trajectory, decay: Callable[[Trajectory], tuple[float, float]]) -> Sides:
    """1 where x_k is no certificate of feasibility, else 0; and the bound on the chance of a 1.

    `decay` gives C and rho of E d(x_k, P) <= sqrt(C rho^k) d(x_0, P), from the system with unit rows. The theorems
    run the method on that system. It takes the same steps on the integers if their rows have one norm, psi.
    """
    (m, n), entries = t.A.shape, np.abs(np.column_stack([t.A, t.b]))
    t.require(np.all(entries % 1 == 0), "A and b of integers, whose bits its encoding length counts")
    t.require(not t.x[0].any(), "x0 = 0")
    norms = np.linalg.norm(t.A, axis=1)
    psi, sigma = float(norms.max()), float(np.log2(entries + 1).sum()) + log2(m * n) + 2
    if np.ptp(norms):
        raise InputError("a certificate is tested only on rows of equal norm")
    if 2 ** (1 - sigma) < 100 * np.finfo(float).eps * psi * max(1.0, float(np.linalg.norm(t.solution))):
        raise InputError(f"a certificate is a violation below 2^{1 - sigma:.0f} here, which is lost in rounding")

    C, rho = decay(replace(t, A=t.A / psi, b=t.b / psi, sigma=t.sigma / psi, frobenius=m, L=t.L * psi))
    t.require(rho < 1, "a rate below 1, so delta well inside (0, 2)")
    at_first = np.sqrt(C / n) * psi * 2 ** (2 * sigma - 2)
    least = floor(2 * log2(at_first) / -log2(rho)) + 1
    t.require(t.k[-1] >= least, f"{least} steps or more on this system, before which its bound is above 1")
    theta = np.max(t.x @ t.A.T - t.b, axis=1)
    return np.where(theta < 2 ** (1 - sigma), 0.0, 1.0), at_first * rho ** (t.k / 2)


def L_inf(t: Trajectory) -> float:
    """The least L with d(x, P) <= L max(Ax - b): for pairs, 1 over the inradius of the rows' convex hull."""
    rank = len(t.sigma)
    if rank > LARGEST_RANK:
        raise InputError(f"Hoffman's constant L_inf is computed only up to a rank of {LARGEST_RANK}, not {rank}")
    return 1 / _inradius((t.A @ t.row_space).tobytes(), rank)


def sample_size(t: Trajectory, beta: int | None) -> int:
    return beta or min(100, len(t.A))


def _factor(t: Trajectory, delta: float, V: Any) -> Any:
    t.require_unit_rows()
    return 1 - (2 * delta - delta**2) / (V * t.L**2)


@lru_cache(maxsize=1)  # every trial has the same rows
def _inradius(rows: bytes, rank: int) -> float:
    points = np.frombuffer(rows).reshape(-1, rank)
    return float(points.max() if rank == 1 else -ConvexHull(points).equations[:, -1].max())
