"""How a rule is tested exactly after every step, at the cost of about one row.

Each rule compares a norm of some terms with a limit. Two kinds of witness can prove that an iterate fails it:

* the suspects, a few terms that alone exceed the limit;
* the slabs, each of which holds every x that meets the rule: a tangent of a convex norm lies below it everywhere.

Only when all of them fail is more of A read, to renew them. So no iterate that meets the rule is passed over.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix, entries, frozen
from ...problems.linalg.scaling import norm
from .compiling.compiler import Compiled, unbilled
from .compiling.internals import multiply_adds_so_far
from .primitives.rows import CSR, Point, Rows, at, axpy, dot, frozen_rows
from .stopping import Criterion

RETURN = 2**15  # a return from compiled code takes about as long as reading this many entries
AMPLE = 2.0**2  # a renewal may end once the squares that it has read are this many times the limit's

# The places in `Witnesses.marks`.
FIRST, END = 0, 1  # the suspects still standing are suspects[FIRST:END]
SLAB, SLABS_MADE = 2, 3  # the slab to try first, and how many there have been
TERMS_READ, SLABS_READ = 4, 5  # what the witnesses have cost
IN_DOUBT = 6  # 1 from when all have failed until their renewal
NEXT_TERM = 7  # where the next renewal starts to read


class Witnesses(NamedTuple):
    """The terms are max(Ax - b, floor), or x - b if `direct`."""

    A: Rows
    b: np.ndarray
    floor: np.ndarray
    direct: bool
    limit: float
    weak: float  # a suspect is dropped once its square is at most this share of the limit's
    suspects: np.ndarray
    slopes: np.ndarray  # slab k is sides[k, 0] <= slopes[k]'x <= sides[k, 1]
    sides: np.ndarray
    marks: np.ndarray


def loop_of(step: Callable[[Any], None]) -> Callable[..., tuple[int, int]]:
    """The compiled loop around a method's step."""

    def advance(state: Any, witnesses: Witnesses, count: int, watched: bool) -> tuple[int, int]:
        """Returns the steps taken and their multiply-adds. If `watched`, it stops where the rule may hold."""
        for k in range(count):
            step(state)
            if watched and not unfinished(witnesses, state.x):
                return k + 1, multiply_adds_so_far()
        return count, multiply_adds_so_far()

    advance.__qualname__ = f"advance_{step.__name__}"  # names its file in the cache
    return advance


@unbilled
def unfinished(w: Witnesses, x: Point) -> bool:
    """True only if x fails the rule. False means that the witnesses cannot tell."""
    marks, squares = w.marks, 0.0
    k = marks[FIRST]
    while k < marks[END]:
        marks[TERMS_READ] += 1
        t = _term(w, int(w.suspects[k]), x)
        if t * t > w.weak:
            squares += t * t
            if squares > 1:
                return True
        else:
            w.suspects[k] = w.suspects[marks[FIRST]]
            marks[FIRST] += 1
        k += 1
    marks[FIRST] = k

    untried = slabs = min(marks[SLABS_MADE], w.sides.shape[0])
    while untried:
        marks[SLABS_READ] += 1
        k = marks[SLAB]
        height = dot(w.slopes, k, x)
        if height < w.sides[k, 0] or height > w.sides[k, 1]:
            return True
        marks[SLAB] = (k if k else slabs) - 1
        untried -= 1
    marks[IN_DOUBT] = 1
    return False


@unbilled
def _term(w: Witnesses, i: int, x: Point) -> float:
    """Over the limit."""
    r = (at(x, i) if w.direct else dot(w.A, i, x)) - w.b[i]
    return (w.floor[i] if r < w.floor[i] else r) / w.limit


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
        t = _term(w, i, x)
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


compiled_unfinished, _compiled_renew = (Compiled(function, Path(__file__)) for function in (unfinished, _renew))


def no_witnesses(A: Matrix) -> Witnesses:
    """For steps that nobody watches. Only their types matter."""
    empty = np.zeros(0)
    rows = A if isinstance(A, np.ndarray) else CSR(empty, np.zeros(0, np.uint32), np.zeros(0, np.uint64))
    return Witnesses(frozen_rows(rows), frozen(empty), empty, False, 1.0, 1.0, *_room(0, 0, 0))


def _room(terms: int, slabs: int, n: int) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    return np.zeros(terms, np.uint32), np.zeros((slabs, n)), np.zeros((slabs, 2)), np.zeros(NEXT_TERM + 1, int)


class Renewal:
    """Makes the witnesses for one run, and keeps them fit."""

    def __init__(self, criterion: Criterion) -> None:
        self.criterion, system = criterion, criterion.system
        (m, n), stored, maximum = system.A.shape, entries(system.A).size, criterion.rule == "max_violation"
        # There is room for suspects that cost at most as much as a slab, and slabs that cost less than a renewal.
        if criterion.target is None:
            b, floor, self._entries = system.b, criterion.floor, max(stored, m)
            per_term, slabs = stored / m, min(max((stored + 2 * RETURN) // (8 * n), 1), 32)
        else:
            b, floor, self._entries, per_term, slabs = criterion.target, -np.inf, n, 1, 1
        self.witnesses = Witnesses(
            frozen_rows(system.A),
            frozen(np.ascontiguousarray(b)),
            floor if isinstance(floor, np.ndarray) else np.full(b.size, floor),
            criterion.target is not None,
            float(max(criterion.limit * (1 + 1e-6), 1e-300)),  # a margin for rounding
            1.0 if maximum else min(8 * (per_term + 1) / n, 1.0),
            *_room(b.size, slabs, n),
        )
        self._squares = np.empty(b.size)
        fewest = int(b.size * max(RETURN, self._entries / 32, 4 * n) / self._entries)  # that are worth a return
        fixed = (self.witnesses, self._squares, fewest, maximum, system.kind != "inequalities")
        self._renew = partial(_compiled_renew.specialise(*fixed, np.zeros(0)), *fixed)

    def refutes(self, x: np.ndarray) -> bool:
        """True only if x fails the rule. `unfinished` must have seen x last; if it could not tell, this renews."""
        w = self.witnesses
        if not w.marks[IN_DOUBT]:
            return True
        if self.criterion.rule == "normal":
            return self._renew_by_gradient(x)
        refuted = self._renew(x)
        if w.weak < 1 / 32:  # long sums end soonest with the largest terms first
            suspects = w.suspects[: w.marks[END]]
            suspects[:] = suspects[np.argsort(-self._squares[: suspects.size])]
        return refuted

    def cost(self) -> float:
        """A high estimate of what the witnesses have read between steps, in full tests."""
        w, A = self.witnesses, self.criterion.system.A
        longest = 1 if w.direct else A.shape[1] if isinstance(A, np.ndarray) else int(np.diff(A.indptr).max())
        return (int(w.marks[TERMS_READ]) * (longest + 8) + int(w.marks[SLABS_READ]) * A.shape[1]) / self._entries

    def _renew_by_gradient(self, x: np.ndarray) -> bool:
        w, criterion, A = self.witnesses, self.criterion, self.criterion.system.A
        gradient = criterion.terms(x)
        size = norm(gradient)
        if not w.limit < size < np.inf:
            return False
        # Any direction gives a slab. The gradient's is the best near the limit, but LSQR leaves it in one step.
        direction = np.sign(gradient) / np.sqrt(x.size) if size > 10 * np.sqrt(x.size) * w.limit else gradient / size
        slope = w.slopes[_oldest(w)]
        slope[:] = A.T @ (A @ direction) / criterion.b_unit
        _add_slab(w, float(slope @ x), float(direction @ gradient), True)
        return True
