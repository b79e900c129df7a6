"""New witnesses, from as few rows as give a wide margin, and what the witnesses have cost."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ....problems.linalg.arrays import entries
from ....problems.linalg.scaling import norm
from ..compiling.compiler import Compiled, unbilled
from ..primitives.rows import axpy, dot
from .monitor import RETURN, Monitor
from .witnesses import END, FIRST, IN_DOUBT, NEXT_TERM, SLAB, SLABS_MADE, SLABS_READ, TERMS_READ, Witnesses, term

AMPLE = 2.0**2  # a renewal may end once the squares that it has read are this many times the limit's
TERM_SECONDS = 2e-9  # what a suspect costs besides its entries


class Watch:
    """Keeps a monitor's witnesses fit during one search."""

    def __init__(self, monitor: Monitor) -> None:
        self.monitor, self.witnesses = monitor, monitor.witnesses
        w, system = self.witnesses, monitor.system
        self._entries = w.b.size if w.direct else max(entries(system.A).size, w.b.size)  # that a full test reads
        self._squares = np.empty(w.b.size)
        if monitor.rule != "normal":
            worthwhile = max(RETURN, self._entries / 32, 4 * system.x0.size)
            fewest = int(w.b.size * worthwhile / self._entries)
            fixed = (w, self._squares, fewest, monitor.rule == "max_violation", system.kind != "inequalities")
            renew: Any = compiled_renew.specialise(*fixed, system.x0)
            self._renew = partial(renew.get_overload(renew.signatures[0]), *fixed)  # numba's dispatch costs more

    def refutes(self, x: np.ndarray) -> bool:
        """True only if x fails the rule. `unfinished` must have seen x last; if it could not tell, this renews."""
        w = self.witnesses
        if not w.marks[IN_DOUBT]:
            return True
        if self.monitor.rule == "normal":
            return self._renew_by_gradient(x)
        refuted = self._renew(x)
        if w.weak < 1 / 32:  # long sums end soonest with the largest terms first
            suspects = w.suspects[: w.marks[END]]
            suspects[:] = suspects[np.argsort(-self._squares[: suspects.size])]
        return refuted

    def seconds(self, test_seconds: float) -> float:
        """A high estimate of the time that the witnesses have taken between steps."""
        w, A = self.witnesses, self.monitor.system.A
        longest = 1 if w.direct else A.shape[1] if isinstance(A, np.ndarray) else np.diff(A.indptr).max()
        terms, slabs = int(w.marks[TERMS_READ]), int(w.marks[SLABS_READ])
        return terms * TERM_SECONDS + (terms * int(longest) + slabs * A.shape[1]) * test_seconds / self._entries

    def _renew_by_gradient(self, x: np.ndarray) -> bool:
        w, monitor, A = self.witnesses, self.monitor, self.monitor.system.A
        gradient = monitor.gradient(x)
        size = norm(gradient)
        if not w.limit < size < np.inf:
            return False
        # Any direction gives a slab. The gradient's is the best near the limit, but LSQR leaves it in one step.
        direction = np.sign(gradient) / np.sqrt(x.size) if size > 10 * np.sqrt(x.size) * w.limit else gradient / size
        slope = w.slopes[_oldest(w)]
        slope[:] = A.T @ (A @ direction) / monitor.b_unit
        _add_slab(w, float(slope @ x), float(direction @ gradient), True)
        return True


def _renew(w: Witnesses, squares: np.ndarray, fewest: int, maximum: bool, signed: bool, x: np.ndarray) -> bool:
    """Read terms in turn, with the tangent of their norm while each row is at hand. Returns whether x fails."""
    slope = w.slopes[_oldest(w)]
    for j in range(x.size):
        if not np.isfinite(x[j]):
            return False
    for j in range(x.size):
        slope[j] = 0.0
    i, count, size, height, weight = w.marks[NEXT_TERM], 0, 0.0, 0.0, 0.0
    for read in range(w.b.size):
        t = term(w, i, x)
        if t * t > w.weak:
            w.suspects[count], squares[count] = i, t * t
            count += 1
        size = max(size, t * t) if maximum else size + t * t
        if (t > 0 or w.floor[i] == -np.inf) and (t * t > 1 or not maximum):
            if w.direct:
                slope[i] = t
            else:
                axpy(w.A, i, t, slope)
            height, weight = height + t * t, weight + abs(t)
        i = i + 1 if i + 1 < w.b.size else 0
        if read >= fewest and size > AMPLE:
            break
    w.marks[FIRST], w.marks[END], w.marks[NEXT_TERM] = 0, count, i

    scale = 0.0 if height < 1e-6 else 1 / (weight if maximum else np.sqrt(height))  # by the dual norm
    for j in range(x.size):
        slope[j] *= scale
    _add_slab(w, dot(w.slopes, _oldest(w), x), height * scale * w.limit, signed or w.direct)
    return size > 1


@unbilled
def _oldest(w: Witnesses) -> int:
    return w.marks[SLABS_MADE] % w.sides.shape[0]


@unbilled
def _add_slab(w: Witnesses, height: float, size: float, two_sided: bool) -> None:
    """In place of the oldest, whose slope is now that of the tangent at an x with this slope'x and this norm."""
    k, centre = _oldest(w), height - size
    half_width = w.limit + 1e-7 * size  # rounding grows with the way that x has yet to go
    w.sides[k, 0] = centre - half_width if two_sided else -np.inf
    w.sides[k, 1] = centre + half_width
    w.marks[SLAB], w.marks[IN_DOUBT] = k, 0
    w.marks[SLABS_MADE] += 1


compiled_renew = Compiled(_renew, Path(__file__))
