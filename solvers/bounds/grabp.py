"""Zhu, Lei and Xie, "A greedy randomized average block projection method for linear feasibility problems".

zeta depends on the random partition, so each trial is held to the bound for its own.
"""

import numpy as np

from .declaration import Sides, bound
from .trajectory import Trajectory


@bound("grabp_c", "Theorem 3.2", "$d(x, P)^2$")
def theorem_3_2(t: Trajectory, *, alpha: float) -> Sides:
    """The paper's alpha is ours over zeta, so its range (0, 2 / zeta) is all that the method accepts."""
    zeta = _zeta(t)
    step = alpha / zeta
    return _linear(t, 2 * step - step**2 * zeta)


@bound("grabp_a", "Theorem 3.3", "$d(x, P)^2$")
def theorem_3_3(t: Trajectory, *, w: float) -> Sides:
    return _linear(t, (2 * w - w**2) / _zeta(t))


def _linear(t: Trajectory, gain: float) -> Sides:
    t.require(t.parameters["theta"] == 0.5, "theta = 1/2, as in Algorithm 1")
    d = t.distance(t.x)
    return d**2, (1 - gain / (t.L**2 * t.frobenius)) ** t.k * d[0] ** 2


def _zeta(t: Trajectory) -> float:
    """(10)"""
    blocks = np.split(t.A[t.state.order], t.state.start[1:-1])
    return max(float(np.linalg.norm(block, 2) ** 2 / np.sum(block**2)) for block in blocks if block.any())
