"""A residual r, ranked by d_i = r_i^2 / w_i for the greedy methods, where w_i is the squared norm of row i.

The rows are taken in chunks of about sqrt(m), and each chunk's largest d_i is kept. So a step that changes
few entries of r finds the next largest in about sqrt(m) operations.
"""

from typing import Any, NamedTuple

import numpy as np

from ..compiling.compiler import kernel, when
from .rows import reciprocal
from .sampling import Weighted, draw, search, uniform

RENEW_AFTER = 1e-8  # once |r|^2 has fallen this far, the rounding of earlier updates would begin to show
SQUARES, PEAK = 0, 1  # in `sums`: |r|^2, and the most that it has been since r was computed afresh
RANKED, UNRANKED, STALE = 0, 1, 2  # in `phase`: all is up to date; only r is; r must be computed afresh


class Ranking(NamedTuple):
    r: np.ndarray  # 0 for a zero row, whose residual no step can change
    inverse: np.ndarray  # 1 / w_i, and 0 for a zero row
    frobenius: float  # the sum of w
    d: np.ndarray  # filled up with zeros to whole chunks
    tops: np.ndarray  # the largest d_i of each chunk
    shift: int  # row i is in chunk i >> shift
    d_bits: np.ndarray  # these two views order as the numbers do, and a maximum of integers can use SIMD
    top_bits: np.ndarray
    sums: np.ndarray
    phase: np.ndarray  # one number
    members: np.ndarray  # workspace: the rows of the greedy set
    weights: np.ndarray  # workspace: a number for each of them


def ranking(r: np.ndarray, w: np.ndarray) -> Ranking:
    m, inverse = w.size, reciprocal(w)
    shift = max(m.bit_length() // 2, 5)
    tops = np.zeros((m - 1 >> shift) + 1)
    d = np.zeros(tops.size << shift)
    ranks = (d, tops, shift, d.view(np.int64), tops.view(np.int64), np.zeros(2), np.array([UNRANKED]))
    return Ranking(r * (inverse > 0), inverse, float(w.sum()), *ranks, np.zeros(m, np.uint32), np.zeros(m))


@kernel
def renewed(k: Ranking) -> None:
    """Take note that r has been computed afresh."""
    for i in range(k.r.size):
        k.r[i] = k.r[i] if k.inverse[i] > 0 else 0.0
    k.sums[PEAK], k.phase[0] = 0.0, UNRANKED


@kernel
def change(k: Ranking, i: int, amount: float) -> None:
    """r_i += amount, keeping the ranks."""
    chunk: Any = np.uint32(i >> k.shift)  # unsigned, to spare the test for a negative index
    r, before = k.r[i] + amount, k.d_bits[i]
    k.sums[SQUARES] += amount * (r + k.r[i])
    k.r[i], k.d[i] = r, r * r * k.inverse[i]
    if before == k.top_bits[chunk]:
        _find_top(k, chunk)
    else:
        k.top_bits[chunk] = max(k.top_bits[chunk], k.d_bits[i])


@kernel
def farthest(k: Ranking) -> int:
    """Bring the ranks up to date, and return the first row of largest d_i."""
    if k.phase[0] != RANKED:
        k.sums[SQUARES] = _distances(k.r, k.inverse, k.d)
        for chunk in range(k.tops.size):
            _find_top(k, chunk)
    k.sums[PEAK] = max(k.sums[PEAK], k.sums[SQUARES])
    k.phase[0] = RANKED if k.sums[SQUARES] > RENEW_AFTER * k.sums[PEAK] else STALE
    top = _largest(k.top_bits)
    first = _position(k.top_bits, top) << k.shift
    return first + _position(k.d_bits[first:], top)


@kernel
def threshold(k: Ranking, top: float, theta: float) -> float:
    """The least d_i in U(theta), given the largest. Rounding must not empty U, nor admit a row with d_i = 0."""
    return max(min(theta * top + (1 - theta) * k.sums[SQUARES] / k.frobenius, top), 5e-324)


@kernel
def collect(k: Ranking, least: float) -> int:
    """List the rows with d_i >= least in `members`, and return their number."""
    count = 0
    for chunk in range(k.tops.size):
        if k.tops[chunk] >= least:
            d = k.d[chunk << k.shift : chunk + 1 << k.shift]
            for offset in range(d.size):
                if d[offset] >= least:
                    k.members[count] = (chunk << k.shift) + offset
                    count += 1
    return count


@kernel
def draw_greedy(k: Ranking, by_norm: Weighted, theta: float) -> int:
    """A row of U(theta), in proportion to r_i^2.

    A row that is drawn by w_i, and kept with chance d_i / max d, has just that law. So a large U is never listed.
    """
    best = farthest(k)
    least = threshold(k, k.d[best], theta)
    for _ in range(int(2 * np.sqrt(k.r.size))):
        i = draw(by_norm)
        if k.d[i] >= least and uniform(by_norm.stream) * k.d[best] < k.d[i]:
            return i
    count = collect(k, least)
    for p in range(count):
        k.weights[p] = k.r[k.members[p]] ** 2
    p = search(k.weights[:count], by_norm.stream)
    return int(k.members[p]) if p >= 0 else best


@kernel
def _find_top(k: Ranking, chunk: int) -> None:
    k.top_bits[chunk] = _largest(k.d_bits[chunk << k.shift : chunk + 1 << k.shift])


@kernel
def _largest(bits: np.ndarray) -> int:
    top = 0
    for p in range(bits.size):
        top = max(top, bits[p])
    return top


@kernel
def _position(bits: np.ndarray, value: int) -> int:
    for p in range(bits.size):
        if bits[p] == value:
            return p
    return 0  # after an overflow


def _distances(r: np.ndarray, inverse: np.ndarray, d: np.ndarray) -> float:
    """Fill d, and return |r|^2."""
    raise NotImplementedError


@when(_distances, reorder=True)
def _(r: np.ndarray, inverse: np.ndarray, d: np.ndarray) -> float:
    total = 0.0
    for i in range(r.size):
        square = r[i] * r[i]
        d[i], total = square * inverse[i], total + square
    return total
