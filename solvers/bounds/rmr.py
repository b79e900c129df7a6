"""Song, Bao, Xing and Li, "On randomized multiple row-action methods for linear feasibility problems" (2024)."""

import numpy as np

from ..inequalities.sizes import resolved
from .declaration import Sides, bound
from .recurrences import convex_mixing, extrapolated, extrapolation, unmixed_at_first
from .trajectory import Trajectory


@bound("rmr", "Theorem 1", "$d(x, P)^2$")
def theorem_1(t: Trajectory, *, alpha: float) -> Sides:
    """h^k after k steps, as (3.10) proves. The statement allows one step more."""
    mu1, _ = lemma_5(t)
    d = t.distance(t.x)
    return d**2, h(alpha, mu1) ** t.k * d[0] ** 2


@unmixed_at_first
@bound("grmr", "Theorem 2", "$d(x, P)^2$")
def theorem_2(t: Trajectory, *, alpha: float, xi: float) -> Sides:
    mu1, _ = lemma_5(t)
    return convex_mixing(t, h(alpha, mu1), xi)


@unmixed_at_first
@bound("grmr", "Theorem 3 as misprinted", "$d(x, P)$")
def theorem_3_as_printed(t: Trajectory, *, alpha: float, xi: float) -> Sides:
    mu1, mu2 = lemma_5(t)
    Pi = extrapolation(t, h(alpha, mu1), alpha, mu2, xi)
    return extrapolated(t, Pi, (Pi.Pi1 - Pi.Pi4 - Pi.root) / 2, (Pi.Pi1 - Pi.Pi4 + Pi.root) / 2)


@unmixed_at_first
@bound("grmr", "Theorem 3 corrected", "$d(x, P)$")
def theorem_3(t: Trajectory, *, alpha: float, xi: float) -> Sides:
    """rho1 and rho2 must be the eigenvalues of Pi, which start from Pi1 + Pi4, where (2.6) has Pi1 - Pi4.

    That is a misprint: it makes rho1 negative, and the next line says that rho1 >= 0.
    """
    mu1, mu2 = lemma_5(t)
    Pi = extrapolation(t, h(alpha, mu1), alpha, mu2, xi)
    return extrapolated(t, Pi, *Pi.rho)


def h(alpha: float, mu1: float) -> float:
    return 1 - (2 * alpha - alpha**2) * mu1


def lemma_5(t: Trajectory) -> tuple[float, float]:
    """mu1 and mu2, for blocks of consecutive rows."""
    t.require(t.parameters["block_order"] == "by_norm", "blocks that are drawn by their norms")
    (m, n), tau = t.A.shape, resolved(t.parameters["block_size"], t.A)
    blocks = np.pad(t.A, [(0, -m % tau), (0, 0)]).reshape(-1, tau, n)
    squares = np.linalg.svd(blocks[blocks.any(axis=(1, 2))], compute_uv=False) ** 2
    shares = squares / squares.sum(axis=1, keepdims=True)
    beta_max, beta_min = float(shares.max()), float(shares[shares > 1e-26].min())  # of nonzero singular values
    return 1 / (beta_max * t.frobenius * t.L**2), min(1.0, float(t.sigma[0]) ** 2 / (beta_min * t.frobenius))
