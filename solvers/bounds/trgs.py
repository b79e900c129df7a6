"""Liao, Lu and Yin, "A two-step randomized Gauss-Seidel method" (2022)."""

import numpy as np

from .declaration import Sides, bound
from .trajectory import Trajectory


@bound("rgs", "Lemma 1", r"$\|A(x - x_*)\|^2$")
def lemma_1(t: Trajectory) -> Sides:
    """Leventhal and Lewis's result, as the paper states it."""
    m, n = t.A.shape
    t.require(n == len(t.sigma), f"independent columns, and this {m} x {n} has rank {len(t.sigma)}")
    return _linear(t, 1 - t.sigma[-1] ** 2 / t.frobenius)


@bound("rgs2", "Theorem 1", r"$\|A(x - x_*)\|^2$")
def theorem_1(t: Trajectory) -> Sides:
    return _linear(t, psi_rgs2(t))


@bound("trgs", "Theorem 2", r"$\|A(x - x_*)\|^2$")
def theorem_2(t: Trajectory) -> Sides:
    psi, tau = psi_rgs2(t), _tau(t)
    return _linear(t, psi - t.sigma[-1] ** 2 * _gamma(t) * tau.min() / (t.frobenius * tau.max()))


def psi_rgs2(t: Trajectory) -> float:
    m, n = t.A.shape
    t.require(2 <= n == len(t.sigma), f"two or more independent columns, and this {m} x {n} has rank {len(t.sigma)}")
    lambda_min = t.sigma[-1] ** 2
    return (1 - lambda_min / _tau(t).max()) * (1 - lambda_min / t.frobenius)


def _linear(t: Trajectory, psi: float) -> Sides:
    errors = np.sum(((t.x - t.solution) @ t.row_space * t.sigma) ** 2, axis=1)  # A = U diag(sigma) row_space'
    return errors, psi**t.k * errors[0]


def _tau(t: Trajectory) -> np.ndarray:
    return t.frobenius - np.sum(t.A**2, axis=0)


def _gamma(t: Trajectory) -> float:
    """Lemma 4"""
    columns = t.A / np.linalg.norm(t.A, axis=0)
    cosines = np.abs(columns.T @ columns)[np.triu_indices(t.A.shape[1], 1)]
    return min(mu**2 * (1 - mu) / (1 + mu) for mu in (cosines.min(), cosines.max()))
