"""De Loera, Haddock and Needell, "A sampling Kaczmarz-Motzkin algorithm for linear feasibility" (2017)."""

from .declaration import Sides, bound
from .trajectory import Trajectory


@bound("skm", "Theorem 1", "$d(x, P)^2$")
def theorem_1(t: Trajectory, *, delta: float) -> Sides:
    """Its closed form, which takes V_k at its worst, m. The paper's lambda is delta."""
    t.require_unit_rows()
    m, d = len(t.A), t.distance(t.x)
    return d**2, (1 - (2 * delta - delta**2) / (m * t.L**2)) ** t.k * d[0] ** 2
