"""What the theory promises, on seeded random systems."""

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.statements import STATEMENTS
from kaczbench.solvers import solve
from kaczbench.solvers.registry import find, names
from tests.helpers.stepping import stepper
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
