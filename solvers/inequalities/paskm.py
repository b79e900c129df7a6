"""Probably accelerated sampling Kaczmarz-Motzkin (PASKM) for Ax <= b.

Morshed, Islam and Noor-E-Alam, "Sampling Kaczmarz-Motzkin method for linear feasibility problems:
generalization and acceleration" (2022), Algorithm 3. Let $i$ be the row that `skm` selects at $y$, of `beta`.
From $v_0 = x_0$:

    y = alpha v + (1 - alpha) x               (13)
    g = (a_i'y - b_i)+ / |a_i|^2 * a_i
    x = y - delta g                           (14)
    v = omega v + (1 - omega) y - gamma g     (15)

In terms of the velocity $w = alpha (v - x)$, that is $y = x + w$, then

    x = y - delta g,    w = omega (1 - alpha) w - alpha (gamma - delta) g

`rule` is the paper's equation for $alpha$, $omega$ and $gamma$: 30 is its PASKM-1, and 31 its PASKM-2. A value that
is given replaces the rule's. `mu1` is by default the smallest positive eigenvalue of $A'A$ over $m$ (footnote 7), at
most 1. Beyond 8000 rows and columns it must be given.
"""

from math import sqrt
from typing import Annotated, Literal, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import LARGEST_GRAM, smallest_positive_eigenvalue
from ...problems.support.errors import InputError
from ...problems.support.parameters import Count, NonNegative, Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.momentum import coast, push, with_momentum
from ..core.primitives.rows import Point
from .skm import Selection, most_violated, selection

Fraction = Annotated[float, Within("[0, 1]")]


class State(NamedTuple):
    x: Point
    rows: Selection
    delta: float
    kick: float  # alpha (gamma - delta)


@kernel
def step(s: State) -> None:
    coast(s.x)  # x is now y
    i, length = most_violated(s.rows, s.x)
    if length > 0:
        push(s.rows.A, i, -s.delta * length, -s.kick * length, s.x)


def by_rule(rule: int, delta: float, mu1: float) -> tuple[float, float, float]:
    """(alpha, omega, gamma) by equation (30), (31) or (32)."""
    eta = 2 * delta - delta**2
    if rule == 32:
        zeta = 3.99 * eta * mu1 / (1 - mu1) ** 2 if mu1 < 1 else 1.0  # any zeta serves at mu1 = 1
        gamma = sqrt(zeta * eta * mu1)
        omega = 1 - (zeta * mu1**2 + 2 * gamma * mu1 - zeta * mu1) / (1 + zeta * mu1**2)
        return eta / (eta + gamma), omega, gamma
    gamma = (1.5 if rule == 30 else 2.0) * sqrt(eta)
    gain = eta * mu1  # 1 - h(delta), formed without cancellation
    bound = (1 - gamma + gamma**2) * gain / (gamma * (2 - gamma) + (1 - gamma + gamma**2) * gain)  # (29), p = 0
    return 0.99 * bound, (2 - gamma) / 3, gamma


def estimate_mu1(A: Matrix) -> float:
    if min(A.shape) > LARGEST_GRAM:
        raise InputError(f"paskm: give mu1; it is computed only for up to {LARGEST_GRAM} columns")
    return min(smallest_positive_eigenvalue(A) / A.shape[0], 1.0) or 1.0


@method(step, allocates=False)
def paskm(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    beta: Count | None = None,
    delta: Annotated[float, Within("(0, 2)")] = 1.0,
    rule: Literal[30, 31, 32] = 30,
    mu1: Annotated[float, Within("(0, 1]")] | None = None,
    alpha: Fraction | None = None,
    omega: Fraction | None = None,
    gamma: NonNegative | None = None,
) -> State:
    rows = selection(A, b, beta, rng)
    if alpha is None or omega is None or gamma is None:
        given, ruled = (alpha, omega, gamma), by_rule(rule, delta, mu1 or estimate_mu1(A))
        alpha, omega, gamma = (r if g is None else g for g, r in zip(given, ruled, strict=True))
    point = with_momentum(A, x, omega * (1 - alpha), rows.r.size)
    return State(point, rows, delta, alpha * (gamma - delta))
