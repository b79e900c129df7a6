"""What the theory promises, on seeded random systems."""

from itertools import combinations

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import nnls

from benchmarks.statements import STATEMENTS
from benchmarks.statements.draws import draw_pair, resample, uniform
from kaczbench.solvers import solve
from kaczbench.solvers.core.primitives import sampling
from kaczbench.solvers.registry import find, names
from tests.helpers.stepping import assert_frequencies, stepper
from tests.helpers.systems import problem

SEEDS = range(5)


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("rp", {}),
        ("motzkin", {"delta": 2}),
        ("skm", {"beta": 10, "delta": 1.9}),
        ("grabp_c", {"alpha": 1.99}),
        ("grabp_a", {"w": 1.99}),
        ("rmr", {"alpha": 1.99}),
        ("rk", {}),
        ("gtrk", {}),
        *((name, {"block_size": 5}) for name in ("block_kaczmarz", "rabk", "amrabk")),
        *((name, {}) for name in ("cyclic", "grk", "mwrk")),
    ],
    ids=str,
)
def test_no_step_moves_away_from_a_feasible_point(name, parameters):
    for seed in SEEDS:
        A, _, x0, kind = problem(name, seed=seed)
        feasible = np.ones(30)
        kernel = stepper(name, A, A @ feasible + (kind == "inequalities") * 0.01, x0, parameters, seed)
        distances = []
        for k in range(150):
            kernel.advance_to(k)
            distances.append(np.linalg.norm(kernel.x - feasible))
        assert np.diff(distances).max() <= 1e-12
        assert distances[-1] < distances[0]


@pytest.mark.parametrize("name", ["rgs", "rgs2", "trgs"])
def test_column_methods_keep_their_residual_and_never_raise_it(name):
    A, b, x0, _ = problem(name)
    kernel, norms = stepper(name, sp.csr_array(A), b, x0, {}), []
    for k in range(200):
        kernel.advance_to(k)
        np.testing.assert_allclose(kernel.state.r, b - A @ kernel.x, atol=1e-11)
        norms.append(np.linalg.norm(kernel.state.r))
    assert np.diff(norms).max() <= 1e-12


@pytest.mark.parametrize(
    ("general", "parameters", "special"),
    [
        ("gskm", {"xi": 0}, "skm"),
        ("skm", {"beta": 150}, "motzkin"),
        ("grmr", {"xi": 0}, "rmr"),
        ("paskm", {"alpha": 0}, "skm"),
        ("rmr", {"block_size": 1}, "rp"),
    ],
    ids=str,
)
def test_special_cases(general, parameters, special):
    for seed in SEEDS:
        A, b, x0, _ = problem(general, seed=seed)
        first, second = solve(A, b, general, x0=x0, seed=seed, **parameters), solve(A, b, special, x0=x0, seed=seed)
        assert first.iterations == second.iterations > 0
        np.testing.assert_allclose(first.x, second.x, atol=1e-10)


@pytest.mark.parametrize("name", STATEMENTS)
def test_dense_equals_sparse(name):
    A, b, x0, _ = problem(name, seed=9)
    dense, sparse = (solve(matrix, b, name, x0=x0, tol=1e-6) for matrix in (A, sp.csc_array(A)))
    assert dense.iterations == sparse.iterations > 0
    np.testing.assert_allclose(dense.x, sparse.x, atol=1e-9)


@pytest.mark.parametrize("name", [name for name in names() if find(name).solves == "least_squares"])
def test_least_squares_methods_find_the_minimiser(name):
    A, b, _, _ = problem(name)
    np.testing.assert_allclose(solve(A, b, name, tol=1e-10).x, np.linalg.lstsq(A, b)[0], atol=1e-7)


@pytest.mark.parametrize("name", ["gtrk", "trgs", "trek"])
def test_parallel_rows_and_columns_take_a_single_step(name):
    A = np.outer([1.0, -2, 3], [2.0, 4])
    result = solve(A, A @ [1, 1], name)
    assert result.status == "converged"
    np.testing.assert_allclose(A @ result.x, A @ [1, 1])


@pytest.mark.parametrize("seed", SEEDS)
def test_hildreth_finds_the_nearest_feasible_point(seed):
    """The QP min |y| subject to Ay <= h is solved exactly as Lawson and Hanson's least-distance problem."""
    rng = np.random.default_rng(seed)
    A, b, x0 = rng.standard_normal((60, 8)), 0.5 + rng.random(60), 5 * rng.standard_normal(8)
    E, f = -np.vstack([A.T, b - A @ x0]), np.eye(9)[-1]
    r = E @ nnls(E, f)[0] - f
    nearest = x0 - r[:-1] / r[-1]
    np.testing.assert_allclose(solve(A, b, "hildreth", x0=x0, tol=1e-11).x, nearest, atol=1e-7)
    assert np.linalg.norm(solve(A, b, "rp", x0=x0).x - x0) > np.linalg.norm(nearest - x0) + 1e-3


def test_hildreth_stops_at_the_first_optimal_iterate():
    A, b, x0, _ = problem("hildreth", m=40, n=6)
    kernel, result = stepper("hildreth", A, b, x0, {}), solve(A, b, "hildreth", x0=x0, tol=1e-5)
    passing = []
    for k in range(result.iterations + 1):
        kernel.advance_to(k)
        passing.append(np.linalg.norm(np.maximum(A @ kernel.x - b, kernel.state.floor)) <= 1e-5 * np.linalg.norm(b))
    assert passing.index(True) == result.iterations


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
