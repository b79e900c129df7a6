"""How a rule is tested exactly after every step, at the cost of about one row.

Each rule compares a norm of a residual with a limit. Two kinds of witness can prove that an iterate fails it:

* the suspects, a few terms of the residual that alone exceed the limit;
* the slabs, each of which holds every x that meets the rule: a tangent of a convex norm lies below it everywhere.

Only when all of them fail is more of A read, in renewal.py. So no iterate that meets the rule is passed over.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..compiling.compiler import Compiled, unbilled
from ..primitives.rows import Point, Rows, at, dot

# The places in `Witnesses.marks`.
FIRST, END = 0, 1  # the suspects still standing are suspects[FIRST:END]
SLAB, SLABS_MADE = 2, 3  # the slab to try first, and how many there have been
TERMS_READ, SLABS_READ = 4, 5  # what the witnesses have cost
IN_DOUBT = 6  # 1 from when all have failed until their renewal
NEXT_TERM = 7  # where the next renewal starts to read


class Witnesses(NamedTuple):
    """The residual is max(Ax - b, floor), or x - b if `direct`."""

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


@unbilled
def term(w: Witnesses, i: int, x: Point) -> float:
    """Entry i of the residual, over the limit."""
    r = (at(x, i) if w.direct else dot(w.A, i, x)) - w.b[i]
    return (w.floor[i] if r < w.floor[i] else r) / w.limit


@unbilled
def unfinished(w: Witnesses, x: Point) -> bool:
    """True only if x fails the rule. False means that the witnesses cannot tell."""
    marks, squares = w.marks, 0.0
    k = marks[FIRST]
    while k < marks[END]:
        marks[TERMS_READ] += 1
        t = term(w, int(w.suspects[k]), x)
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


compiled_unfinished = Compiled(unfinished, Path(__file__))
