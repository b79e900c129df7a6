"""The recurrences behind the theorems on momentum. The GSKM paper solves them, and the RMR paper reuses them.

h is the factor by which a plain step shrinks E d(x, P)^2, and `step` is GSKM's delta or GRMR's alpha.
"""

from dataclasses import replace
from math import sqrt
from typing import NamedTuple

import numpy as np

from .declaration import Bound, Sides
from .trajectory import Trajectory


class Coupled(NamedTuple):
    """(H, F) <- Pi (H, F), with Pi = [[Pi1, Pi2], [Pi3, Pi4]]: GSKM's Theorem 3.13."""

    Pi1: float
    Pi2: float
    Pi3: float
    Pi4: float

    @property
    def root(self) -> float:
        return sqrt((self.Pi1 - self.Pi4) ** 2 + 4 * self.Pi2 * self.Pi3)

    @property
    def rho(self) -> tuple[float, float]:
        """The eigenvalues, rising."""
        return (self.Pi1 + self.Pi4 - self.root) / 2, (self.Pi1 + self.Pi4 + self.root) / 2

    @property
    def Gamma(self) -> tuple[float, float, float]:
        gap = self.Pi1 - self.Pi4
        return (gap + self.root) / (2 * self.Pi3), (gap - self.root) / (2 * self.Pi3), self.Pi3 / self.root


def unmixed_at_first(bound: Bound) -> Bound:
    """The proofs take z_0 = z_1, which makes the first step a plain one. Our kernels take z_0 = x_0."""
    return replace(bound, first_step={"xi": 0.0})


def convex_mixing(t: Trajectory, h: float, xi: float) -> Sides:
    """E d(x_{k+1}, P)^2 <= rho^k (1 + phi) d(x_0, P)^2. As x_1 = x_0, that iterate comes after k steps."""
    t.require(0 <= xi <= 1, f"0 <= xi <= 1, not {xi}")
    phi, rho = mixing(h, xi)
    d = t.distance(t.x)
    return d**2, rho**t.k * (1 + phi) * d[0] ** 2


def mixing(h: float, xi: float) -> tuple[float, float]:
    """phi and rho of GSKM's (22), for 0 <= xi <= 1."""
    phi1, phi2 = (1 - xi) * h, xi * h
    phi = (-phi1 + sqrt(phi1**2 + 4 * phi2)) / 2
    return phi, phi + phi1


def extrapolation(t: Trajectory, h: float, step: float, mu2: float, xi: float) -> Coupled:
    """The recurrence of E d(x_k, P) and E |z_k - z_{k-1}|, for xi in Q2."""
    reach = 1 + step * sqrt(mu2)
    least = -(1 - sqrt(h)) / (reach - sqrt(h))  # where (1 + xi) sqrt(h) - xi reach = 1
    t.require(least < xi <= 0, f"xi in Q2, which is ({least:.3g}, 0] on this system, not {xi}")
    return Coupled(sqrt(h), -xi, step * sqrt(mu2 * h), -xi * reach)


def extrapolated(t: Trajectory, Pi: Coupled, rho1: float, rho2: float) -> Sides:
    """E d(x_{k+1}, P) <= (Gamma1 Gamma3 rho2^k - Gamma2 Gamma3 rho1^k) d(x_0, P), again after k steps."""
    Gamma1, Gamma2, Gamma3 = Pi.Gamma
    d = t.distance(t.x)
    return d, Gamma3 * (Gamma1 * np.power(rho2, t.k) - Gamma2 * np.power(rho1, t.k)) * d[0]
