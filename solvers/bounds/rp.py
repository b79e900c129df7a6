"""Leventhal and Lewis, "Randomized methods for linear constraints" (2010).

Their Theorem 4.3, as the SKM paper states it: Proposition 2, with lambda = 1.
"""

from .declaration import Sides, bound
from .trajectory import Trajectory


@bound("rp", "Theorem 4.3", "$d(x, P)^2$")
def theorem_4_3(t: Trajectory) -> Sides:
    d = t.distance(t.x)
    return d**2, (1 - 1 / (t.frobenius * t.L**2)) ** t.k * d[0] ** 2
