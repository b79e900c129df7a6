"""Morshed, Islam and Noor-E-Alam, "Sampling Kaczmarz-Motzkin method for linear feasibility problems:
generalization and acceleration" (2022). Every theorem assumes rows of unit norm.

The numbers and formulas are those of the preprint dated 2 March 2022. We have not read the journal's version.
"""

from typing import Any

import numpy as np
from scipy.special import gammaln

from ..inequalities.paskm import by_rule, estimate_mu1
from .declaration import Sides, bound
from .recurrences import Coupled, convex_mixing, extrapolated, extrapolation, mixing, unmixed_at_first
from .skm import sample_size, uncertified
from .trajectory import Trajectory


@unmixed_at_first
@bound("gskm", "Theorem 3.14", "$d(x, P)^2$")
def theorem_3_14(t: Trajectory, *, delta: float, xi: float) -> Sides:
    return convex_mixing(t, h(t, delta), xi)


@unmixed_at_first
@bound("gskm", "Theorem 3.15", "$d(x, P)$")
def theorem_3_15(t: Trajectory, *, beta: int | None, delta: float, xi: float) -> Sides:
    Pi = extrapolation(t, h(t, delta), delta, mu_2(t, beta), xi)
    return extrapolated(t, Pi, *Pi.rho)


@unmixed_at_first
@bound("gskm", "Theorem 3.16", r"$f(\tilde{x})$")
def theorem_3_16(t: Trajectory, *, beta: int | None, delta: float, xi: float) -> Sides:
    """For the Cesaro mean of x_1 = x_0, ..., x_k, whose last term comes after k - 1 steps."""
    t.require_unit_rows()
    t.require(xi <= 0, f"xi <= 0, not {xi}")
    largest = 2 * (1 + xi) / (1 - 2 * xi)
    t.require(delta < largest, f"delta < 2 (1 + xi) / (1 - 2 xi) = {largest:.3g}, not {delta}")
    k = t.k + 1
    values = f(t, beta, np.cumsum(t.x, axis=0) / k[:, None])
    from_distance = (1 + xi) * (1 + xi - 2 * delta * xi * mu_2(t, beta)) * t.distance(t.x[0]) ** 2
    from_value = 2 * xi * delta * (delta * xi - delta - 1) * values[0]
    return values, (from_distance + from_value) / (2 * delta * k * (2 + 2 * xi + 2 * delta * xi - delta))


@unmixed_at_first
@bound("gskm", "Theorem 3.20", "no certificate")
def theorem_3_20(t: Trajectory, *, beta: int | None, delta: float, xi: float) -> Sides:
    """With Remark 3.21, for rows that are not of unit norm. (22) gives no phi for xi < 0, where 0 serves."""

    def decay(unit: Trajectory) -> tuple[float, float]:
        if xi < 0:
            return 1.0, extrapolation(unit, h(unit, delta), delta, mu_2(unit, beta), xi).rho[1] ** 2
        phi, rho = mixing(h(unit, delta), xi)
        return 1 + phi, rho

    return uncertified(t, decay)


@bound("paskm", "Theorem 3.22 as in the preprint", "$d(y, P)^2$")
def theorem_3_22_as_printed(t: Trajectory) -> Sides:
    return _theorem_3_22(t, sign=1)


@bound("paskm", "Theorem 3.22 corrected", "$d(y, P)^2$")
def theorem_3_22(t: Trajectory) -> Sides:
    """The inverse in (39) needs -Gamma2 Gamma3 as its last entry, so Gamma2 + 1 becomes 1 - Gamma2.

    The RMR paper's Lemma 4, which cites the journal's version, has that sign.
    """
    return _theorem_3_22(t, sign=-1)


@bound("paskm", "Theorem 3.23", r"$d(v, P)^2 + \zeta\mu_1 d(x, P)^2$")
def theorem_3_23(t: Trajectory, *, delta: float, rule: int, mu1: float | None) -> Sides:
    """A smaller mu1 than the true one serves too, since any larger L satisfies Hoffman's lemma."""
    t.require_unit_rows()
    t.require(mu1 and mu1 <= mu_1(t), f"mu1 <= 1 / (m L^2), such as {_usable_mu1(t)} on this system")
    alpha, omega, gamma = step_sizes(t)
    t.require(rule == 32 and (alpha, omega, gamma) == by_rule(32, delta, mu1 or 1), "alpha, omega and gamma by rule=32")
    weight = gamma**2 / (2 * delta - delta**2)  # zeta mu1
    lyapunov = t.distance(v_sequence(t)) ** 2 + weight * t.distance(t.x) ** 2
    return lyapunov, omega**t.k * lyapunov[0]


@bound("paskm", "Theorem 3.24", r"$f(\bar{y})$")
def theorem_3_24(t: Trajectory, *, beta: int | None, delta: float) -> Sides:
    """For the Cesaro mean of y_1, ..., y_k. At k = 0 there is none, and f(y_0) stands in, with no bound."""
    t.require_unit_rows()
    alpha, omega, gamma = step_sizes(t)
    t.require(alpha > 0 and omega < 1, "alpha > 0 and omega < 1")
    phi = omega * (1 - alpha)
    largest, tied = 2 * (1 - phi) / (1 + 2 * phi), delta * (alpha + phi) / alpha
    t.require(delta < largest, f"delta < {largest:.3g} for this alpha and omega, not {delta}")
    t.require(np.isclose(gamma, tied), f"gamma = delta (1 + omega (1 - alpha) / alpha) = {tied:.7g}, not {gamma:.7g}")
    y = y_sequence(t)
    values = f(t, beta, np.vstack([y[0], np.cumsum(y[1:], axis=0) / t.k[1:, None]]))
    above = (1 - phi) ** 2 * t.distance(y[0]) ** 2 + 2 * delta * (delta - 2 + 3 * phi + delta * phi) * values[0]
    return values, np.append(np.inf, above / (2 * delta * t.k[1:] * (2 - 2 * phi - 2 * delta * phi - delta)))


def _theorem_3_22(t: Trajectory, sign: int) -> Sides:
    Pi = acceleration(t)
    (Gamma1, Gamma2, Gamma3), (rho1, rho2) = Pi.Gamma, Pi.rho
    d = t.distance(y_sequence(t))
    return d**2, Gamma3 * ((Gamma1 - 1) * rho1**t.k + (sign * Gamma2 + 1) * rho2**t.k) * d[0] ** 2


def acceleration(t: Trajectory) -> Coupled:
    """The recurrence (76) of E d(v_k, P)^2 and E d(y_k, P)^2."""
    alpha, omega, gamma = step_sizes(t)
    slack = gamma + 3 * omega - 2
    t.require(slack <= 1e-12, f"gamma + 3 omega <= 2, not {slack + 2:.3g}")
    t.require(alpha * omega > 0, "alpha, omega > 0, as Gamma1 and Gamma2 divide by them")
    Pi1, Pi2 = omega * (1 + gamma), 1 - omega + gamma * mu_1(t) * slack
    Pi = Coupled(Pi1, Pi2, alpha * Pi1, (1 - alpha) * h(t, t.parameters["delta"]) + alpha * Pi2)
    determinant = Pi.Pi1 * Pi.Pi4 - Pi.Pi2 * Pi.Pi3
    advice = f"condition (28); rules 30 and 31 meet it with mu1={_usable_mu1(t)} on this system"
    t.require(determinant < 1 and Pi.Pi1 + Pi.Pi4 - determinant < 1, advice)
    return Pi


def step_sizes(t: Trajectory) -> tuple[float, float, float]:
    """PASKM's alpha, omega and gamma: those given, and its rule's for the rest."""
    given = t.parameters
    ruled = by_rule(given["rule"], given["delta"], given["mu1"] or estimate_mu1(t.A))
    names = ("alpha", "omega", "gamma")
    alpha, omega, gamma = (r if given[name] is None else given[name] for name, r in zip(names, ruled, strict=True))
    return alpha, omega, gamma


def v_sequence(t: Trajectory) -> np.ndarray:
    """PASKM's v_k, from its x_k: (14) gives the step as (y_k - x_{k+1}) / delta, and (15) takes it."""
    alpha, omega, gamma = step_sizes(t)
    ratio = gamma / t.parameters["delta"]
    on_y = 1 - omega - ratio
    on_v = omega + alpha * on_y
    t.require(on_v >= -1, "a smaller alpha gamma / delta, or rounding would swamp v_k as it is recovered from x_k")
    from_x = (1 - alpha) * on_y * t.x[:-1] + ratio * t.x[1:]
    v = t.x.copy()
    for k, term in enumerate(from_x):
        v[k + 1] = on_v * v[k] + term
    return v


def y_sequence(t: Trajectory) -> np.ndarray:
    """(13)"""
    alpha, _, _ = step_sizes(t)
    return alpha * v_sequence(t) + (1 - alpha) * t.x


def h(t: Trajectory, delta: float) -> float:
    """Lemma 3.11"""
    t.require_unit_rows()
    t.require(delta < 2, "delta < 2")
    return 1 - (2 * delta - delta**2) * mu_1(t)


def mu_1(t: Trajectory) -> float:
    """Lemma 3.6"""
    return 1 / (len(t.A) * t.L**2)


def mu_2(t: Trajectory, beta: int | None) -> float:
    """Lemma 3.6"""
    return min(1.0, sample_size(t, beta) / len(t.A) * float(t.sigma[0]) ** 2)


def f(t: Trajectory, beta: int | None, x: np.ndarray) -> np.ndarray:
    """Half the expected square of a sample's largest violation, (7) and (9), at each row of x."""
    beta, m = sample_size(t, beta), len(t.A)
    violations = np.sort(np.maximum(x @ t.A.T - t.b, 0))[:, beta - 1 :]
    chances = np.exp(_log_binomial(np.arange(beta - 1, m), beta - 1) - _log_binomial(m, beta))
    return violations**2 @ chances / 2


def _usable_mu1(t: Trajectory) -> str:
    return f"{0.9995 * mu_1(t):.4g}"  # never rounded up past mu_1


def _log_binomial(n: Any, k: int) -> Any:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
