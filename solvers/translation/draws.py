"""Methods of NumPy's generator that numba lacks, or has in part. They give the very numbers that NumPy's do."""

from typing import Any

import numpy as np
from numba import types

from ..core.compiling.compiler import unbilled
from .internals import by_types, is_absent, is_array, is_integer, lemire_draw, masked_draw

Rng = Any


@unbilled
def _below(rng: Rng, count: int) -> Any:
    if not 0 < count < 2**32:
        raise ValueError("a draw needs from 1 to 2^32 - 1 values to choose from")
    return 0 if count == 1 else np.int64(lemire_draw(rng.bit_generator, count - 1))


@by_types
def integers(rng: Any, low: Any, high: Any = None, size: Any = None) -> Any:
    def many(rng: Rng, low: int, high: Any = None, size: Any = None) -> np.ndarray:
        drawn = np.empty(size, np.int64)
        for k in range(drawn.size):
            drawn.flat[k] = integers(rng, low, high)
        return drawn

    if not is_absent(size):
        return many
    if is_absent(high):
        return lambda rng, low, high=None, size=None: _below(rng, low)
    return lambda rng, low, high=None, size=None: low + _below(rng, high - low)


@by_types
def shuffle(rng: Any, x: Any) -> Any:
    def of_vector(rng: Rng, x: np.ndarray) -> None:
        _shuffle(rng, x)

    return of_vector if is_array(x, 1) or isinstance(x, types.ListType | types.List) else lambda rng, x: rng.shuffle(x)


@unbilled
def _shuffle(rng: Rng, x: np.ndarray) -> None:
    for i in range(len(x) - 1, 0, -1):
        j = np.int64(masked_draw(rng.bit_generator, i))
        x[i], x[j] = x[j], x[i]


@by_types
def permutation(rng: Any, x: Any) -> Any:
    def of_count(rng: Rng, x: int) -> np.ndarray:
        order = np.arange(x)
        _shuffle(rng, order)
        return order

    return of_count if is_integer(x) else lambda rng, x: x[permutation(rng, len(x))]


@by_types
def choice(rng: Any, a: Any, size: Any = None, replace: Any = True, p: Any = None) -> Any:
    def uniformly(rng: Rng, a: int, size: Any = None, replace: bool = True, p: Any = None) -> np.ndarray:
        return integers(rng, a, None, size) if replace else _subset(rng, a, size)

    def by_weight(rng: Rng, a: int, size: Any = None, replace: bool = True, p: Any = None) -> np.ndarray:
        return _weighted(rng, a, size, p) if replace else _weighted_subset(rng, a, size, p)

    if not is_integer(a):
        return lambda rng, a, size=None, replace=True, p=None: a[choice(rng, len(a), size, replace, p)]
    if is_absent(size):
        return lambda rng, a, size=None, replace=True, p=None: choice(rng, a, 1, replace, p)[0]
    return uniformly if is_absent(p) else by_weight


@unbilled
def _subset(rng: Rng, count: int, size: int) -> np.ndarray:
    """The end of a shuffle for a large share of many, and otherwise Floyd's algorithm."""
    if not 0 <= size <= count:
        raise ValueError("cannot take a larger sample than the population when replace is False")
    if count > 10_000 and size > count // 50:
        return _mix(rng, np.arange(count), max(count - size, 1))[count - size :]
    drawn, taken = np.empty(size, np.int64), np.zeros(count // 64 + 1, np.int64)  # a bit for each
    for k in range(size):
        last = count - size + k
        i = _below(rng, last + 1)
        drawn[k] = i = last if taken[i >> 6] >> (i & 63) & 1 else i
        taken[i >> 6] |= 1 << (i & 63)
    return _mix(rng, drawn, 1)


@unbilled
def _mix(rng: Rng, order: np.ndarray, first: int) -> np.ndarray:
    for i in range(order.size - 1, first - 1, -1):
        j = _below(rng, i + 1)
        order[i], order[j] = order[j], order[i]
    return order


@unbilled
def _weighted(rng: Rng, count: int, size: int, p: np.ndarray) -> np.ndarray:
    sums = _running_sums(p)
    if len(p) != count or not abs(sums[-1] - 1) < 1.5e-8:
        raise ValueError("p must hold a probability for each choice, and sum to 1")
    drawn = np.empty(size, np.int64)
    for k in range(size):
        drawn[k] = _first_above(sums, rng.random())
    return drawn


@unbilled
def _weighted_subset(rng: Rng, count: int, size: int, p: np.ndarray) -> np.ndarray:
    """In rounds, each of which draws as many as are missing, from those that are left."""
    drawn, left, found = _weighted(rng, count, size, p), p.copy(), 0
    while True:
        for k in range(found, size):
            if left[drawn[k]] > 0:
                drawn[found], left[drawn[k]] = drawn[k], 0
                found += 1
        if found == size:
            return drawn
        sums = _running_sums(left)
        for k in range(found, size):
            drawn[k] = _first_above(sums, rng.random())


@unbilled
def _running_sums(p: np.ndarray) -> np.ndarray:
    sums, total, negative = np.empty(len(p)), 0.0, False
    for i in range(len(p)):
        total, negative = total + p[i], negative | (p[i] < 0)
        sums[i] = total
    if negative or not total > 0:
        raise ValueError("p has negative entries, NaN, or too few positive ones")
    return sums


@unbilled
def _first_above(sums: np.ndarray, u: float) -> int:
    low, high = 0, sums.size - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if sums[middle] / sums[-1] > u else (middle + 1, high)
    return low
