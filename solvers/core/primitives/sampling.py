"""Random choices in constant time. Each sampler owns a stream, seeded from the trial's generator."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..compiling.compiler import Compiled, unbilled


def stream(rng: np.random.Generator) -> np.ndarray:
    if type(rng.bit_generator) is np.random.PCG64:  # the same number, without the checks of a range
        return rng.bit_generator.random_raw(1)
    return rng.integers(2**64, size=1, dtype=np.uint64)


@unbilled
def uniform(state: np.ndarray) -> float:
    """A number in [0, 1) from SplitMix64 (Steele, Lea and Flood 2014).

    Unlike NumPy's generators it is inlined, and costs nothing to pass into compiled code.
    """
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    z = state[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53


class Subsets(NamedTuple):
    """Uniform samples of indices, without replacement."""

    order: np.ndarray
    sample: np.ndarray  # a view of the first entries of `order`
    stream: np.ndarray


def subsets(count: int, size: int, rng: np.random.Generator) -> Subsets:
    """Set up uniform samples without replacement, for `resample`.

    Parameters
    ----------
    count : int
        The indices are 0, ..., count - 1.
    size : int
        How many a sample holds.
    rng : numpy.random.Generator
        The method's.

    Returns
    -------
    sampler
        With the indices in ``sampler.sample``.

    Examples
    --------
    >>> import numpy as np
    >>> from kaczbench.solvers import subsets
    >>> subsets(100, 5, np.random.default_rng(0)).sample.size
    5
    """
    order = np.arange(count, dtype=np.uint32)
    return Subsets(order, order[:size], stream(rng))


@unbilled
def resample(sampler: Subsets) -> None:
    """Renew ``sampler.sample``, by the first steps of a Fisher-Yates shuffle.

    Parameters
    ----------
    sampler : sampler
        From `subsets`.

    Examples
    --------
    >>> import numpy as np
    >>> from kaczbench.solvers import resample, subsets
    >>> sampler = subsets(100, 5, np.random.default_rng(0))
    >>> with np.errstate(over="ignore"):  # as in a run: the stream's integers wrap around
    ...     resample(sampler)
    >>> len(set(sampler.sample))
    5
    """
    order = sampler.order
    if sampler.sample.size < order.size:
        for k in range(sampler.sample.size):
            other = np.uint32(k + int(uniform(sampler.stream) * (order.size - k)))
            order[k], order[other] = order[other], order[k]


class Weighted(NamedTuple):
    """Indices in proportion to `weights`, by Walker's alias method."""

    weights: np.ndarray
    keep: np.ndarray
    alias: np.ndarray
    stream: np.ndarray


def weighted(weights: np.ndarray, rng: np.random.Generator) -> Weighted:
    """Set up draws in proportion to fixed weights, for `draw`.

    Parameters
    ----------
    weights : ndarray
        They need not sum to 1. If all are 0, the draws are uniform.
    rng : numpy.random.Generator
        The method's.

    Returns
    -------
    sampler
        Walker's alias table.

    Examples
    --------
    >>> import numpy as np
    >>> from kaczbench.solvers import squared_row_norms, weighted
    >>> weighted(squared_row_norms(np.diag([1.0, 2.0])), np.random.default_rng(0)).weights
    array([1., 4.])
    """
    total, count = np.add.reduce(weights), weights.size
    keep = weights / total * count if total > 0 else np.ones(count)
    alias = np.empty(count, np.uint32)
    alias_builder()(keep, alias, int(weights.argmax()), np.empty(count, np.uint32))
    return Weighted(weights, keep, alias, stream(rng))


def _fill_aliases(keep: np.ndarray, alias: np.ndarray, heaviest: int, light_first: np.ndarray) -> None:
    """Top up each light bin from a heavy one, which joins the queue once it turns light itself."""
    placed = 0
    for light in (True, False):
        for i in range(keep.size):
            if (keep[i] >= 1) != light:
                light_first[placed], alias[i] = i, heaviest
                placed += 1
    heavy = 0
    for k in range(keep.size):
        while heavy < keep.size and (heavy <= k or keep[light_first[heavy]] < 1):
            heavy += 1
        i = light_first[k]
        if keep[i] < 1 and heavy < keep.size:
            alias[i] = light_first[heavy]
            keep[alias[i]] -= 1 - keep[i]


@cache
def alias_builder() -> Callable[..., None]:
    indices = np.zeros(1, np.uint32)
    return Compiled(_fill_aliases, Path(__file__)).specialise(np.ones(1), indices, 0, indices)


@unbilled
def draw(sampler: Weighted) -> int:
    """Draw an index, in constant time.

    Parameters
    ----------
    sampler : sampler
        From `weighted`.

    Returns
    -------
    int
        With a probability in proportion to its weight.

    Examples
    --------
    >>> import numpy as np
    >>> from kaczbench.solvers import draw, weighted
    >>> sampler = weighted(np.array([0.0, 5.0, 0.0]), np.random.default_rng(0))
    >>> with np.errstate(over="ignore"):  # as in a run: the stream's integers wrap around
    ...     draw(sampler)
    1
    """
    u = uniform(sampler.stream) * sampler.keep.size
    i = int(u)
    return i if u - i < sampler.keep[i] else int(sampler.alias[i])


@unbilled
def draw_pair(sampler: Weighted) -> tuple[int, int]:
    """Two distinct indices as in Liao, Lu and Yin's (2.1), or one twice if no other has any weight."""
    first = draw(sampler)
    for _ in range(32):
        second = draw(sampler)
        if second != first:
            return first, second
    # The first holds nearly all the weight: leave it out, and search.
    weight, sampler.weights[first] = sampler.weights[first], 0.0
    second = search(sampler.weights, sampler.stream)
    sampler.weights[first] = weight
    return first, second if second >= 0 else first


@unbilled
def search(weights: np.ndarray, state: np.ndarray) -> int:
    """An index in proportion to weights that change, in linear time; -1 if none is positive."""
    total = 0.0
    for weight in weights:
        total += weight
    left, chosen = uniform(state) * total, -1
    for i in range(weights.size):
        if weights[i] > 0 and left >= 0:
            left, chosen = left - weights[i], i
    return chosen


def partition(count: int, blocks: int) -> np.ndarray:
    """Where each of `blocks` near-equal blocks of `count` items starts, and where the last ends."""
    return np.arange(blocks + 1) * count // blocks
