"""Random choices follow their distributions."""

from itertools import combinations

import numpy as np
import pytest

from benchmarks.statements.draws import draw_pair, resample, uniform
from kaczbench.solvers.core.primitives import sampling
from tests.helpers.stepping import assert_frequencies


def test_the_stream_is_splitmix64():
    assert uniform(np.zeros(1, np.uint64)) == (0xE220A8397B1DCDAF >> 11) / 2**53


@pytest.mark.parametrize("seed", range(20))
def test_alias_tables_are_exact(seed):
    rng = np.random.default_rng(seed)
    weights = rng.random(50) ** (seed % 7) * (rng.random(50) < 0.8)
    sampler = sampling.weighted(weights, rng)
    keep = np.minimum(sampler.keep, 1)
    np.testing.assert_allclose(
        (keep + np.bincount(sampler.alias, 1 - keep, 50)) / 50, weights / weights.sum(), atol=1e-14
    )


@pytest.mark.parametrize("weights", [[1.0, 0, 2, 5], [1e9, 1.0, 3.0]])
def test_pairs_follow_equation_2_1(weights):
    sampler, total = sampling.weighted(np.array(weights), np.random.default_rng(0)), sum(weights)
    expected = {
        (i, k): u / total * v / (total - u) for i, u in enumerate(weights) for k, v in enumerate(weights) if i != k
    }
    assert_frequencies([draw_pair(sampler) for _ in range(20_000)], {k: p for k, p in expected.items() if p > 1e-6})


def test_subsets_are_uniform_and_without_replacement():
    sampler, draws = sampling.subsets(6, 3, np.random.default_rng(0)), []
    for _ in range(20_000):
        resample(sampler)
        draws.append(tuple(sorted(sampler.sample)))
    assert_frequencies(draws, dict.fromkeys(combinations(range(6), 3), 1 / 20))
