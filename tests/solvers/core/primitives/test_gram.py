"""The greedy methods by each way of keeping the residual, and the standard rivals at the limit of accuracy."""

from itertools import islice

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.statements import STATEMENTS
from benchmarks.statements.draws import by_norm, draw_greedy
from kaczbench.solvers import solve
from kaczbench.solvers.core.primitives import gram
from kaczbench.solvers.core.primitives.block_norms import largest_norm_ratio
from tests.helpers.stepping import assert_frequencies, stepper
from tests.helpers.systems import problem

GREEDY = ["grk", "mwrk", "fdbk", "grcd"]
RIVALS = [*GREEDY, "cyclic", "rabk", "amrabk", "reabk", "cgls"]


def matrix(m, n, per_row):
    rng = np.random.default_rng(2)
    A = np.zeros((m, n))
    for row in A:
        row[rng.choice(n, per_row, replace=False)] = rng.standard_normal(per_row)
    return A


@pytest.mark.parametrize("name", GREEDY)
@pytest.mark.parametrize(
    ("shape", "layout", "room", "kept"),
    [
        pytest.param((60, 200, 200), np.asarray, 10**6, 60, id="whole at once"),
        pytest.param((400, 12, 12), np.asarray, 10**6, 400, id="dense, row by row"),
        pytest.param((400, 12, 12), np.asarray, 0, 1, id="dense, no room"),
        pytest.param((300, 20, 8), sp.csr_array, 10**6, 300, id="sparse, row by row"),
        pytest.param((300, 20, 8), sp.csr_array, 0, 1, id="sparse, no room"),
        pytest.param((900, 150, 3), sp.csr_array, 10**6, 0, id="through the columns"),
    ],
)
def test_every_way_of_keeping_the_residual(name, shape, layout, room, kept, monkeypatch):
    monkeypatch.setattr(gram, "MOST_KEPT", room)
    A, rng = matrix(*shape), np.random.default_rng(0)
    A[:, 0] += 30 * A[:, 1] * (layout is np.asarray and shape[1] == 12)  # makes the run long
    A = np.ascontiguousarray(A.T) if name == "grcd" else A
    b, x0 = A @ rng.standard_normal(A.shape[1]), rng.standard_normal(A.shape[1])
    kernel = stepper(name, layout(A), b, x0, {})
    assert len(getattr(kernel.state, "greedy", kernel.state).G.kept) == kept
    steps = 30 if name == "fdbk" else 600
    for k, expected in enumerate(islice(STATEMENTS[name](A, b, x0, np.random.default_rng(3)), steps), 1):
        kernel.advance_to(k)
        np.testing.assert_allclose(kernel.x, expected, rtol=0, atol=1e-7)


def test_a_long_run_goes_over_to_the_whole_gram_matrix():
    A = 1 + matrix(400, 12, 12) / 30
    b = A @ np.arange(12.0) + np.random.default_rng(0).standard_normal(400)  # inconsistent, so it roams the rows
    kernel = stepper("grk", A, b, np.zeros(12), {"theta": 0})
    G = kernel.state.greedy.G
    kernel.advance_to(50)
    assert 0 < np.count_nonzero(G.slot >= 0) <= 50
    kernel.advance_to(20_000)
    np.testing.assert_allclose(G.kept, A @ A.T)


@pytest.mark.parametrize("size", [4, 400], ids=["by rejection", "mostly by search"])
def test_the_greedy_draw_follows_the_squared_residuals(size):
    r, U = np.resize([1.0, -2, 3, 4], size), np.arange(size) < 3
    rows = by_norm(np.resize([2.0, 1, 3, 5], size)[:, None], np.random.default_rng(0))
    assert_frequencies([draw_greedy(rows, r, U) for _ in range(1500)], {0: 1 / 14, 1: 4 / 14, 2: 9 / 14})


@pytest.mark.parametrize("name", RIVALS)
def test_a_far_start_leaves_no_drift_and_rounding_level_is_kept(name):
    for A in (problem(name)[0], sp.csr_array(matrix(900, 60, 3))):
        solution = np.linspace(1, 2, A.shape[1])
        x0 = 1e6 * np.cos(solution * 99) * (name != "cgls")  # its recurrence is never renewed, by definition
        kernel = stepper(name, A, A @ solution, x0, {})
        for steps in (30_000, 40_000):
            kernel.advance_to(steps)
            np.testing.assert_allclose(kernel.x, solution, rtol=1e-12)


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])
@pytest.mark.parametrize("name", RIVALS)
def test_steps_beyond_an_exact_solution_stay_there(name, layout):
    kernel = stepper(name, layout(np.diag([2.0, 0, 4])), np.array([2.0, 0, 4]), np.zeros(3), {})
    kernel.advance_to(1000)
    np.testing.assert_allclose(kernel.x, [1, 0, 1])


@pytest.mark.parametrize("size", [1, 7, 30, 70])
def test_block_norms(size):
    A = problem("rk")[0]
    A[:8], A[:, -1] = 0, 0
    blocks = [B for B in np.split(A, range(size, 150, size)) if B.any()]
    expected = max(np.linalg.norm(B, 2) ** 2 / np.sum(B**2) for B in blocks)
    assert [largest_norm_ratio(M, size) for M in (A, sp.csr_array(A))] == pytest.approx([expected] * 2)


@pytest.mark.parametrize("noise", [0, 1])
def test_cgls_stays_at_the_least_norm_solution(noise):
    rng = np.random.default_rng(0)
    A = rng.standard_normal((80, 10)) @ rng.standard_normal((10, 30))
    b = A @ np.ones(30) + noise * rng.standard_normal(80)
    result = solve(A, b, "cgls", tol=0)
    assert "limit of accuracy" in result.message
    np.testing.assert_allclose(result.x, np.linalg.lstsq(A, b)[0], atol=1e-10)


@pytest.mark.parametrize(
    ("name", "shape", "passes"),
    [
        ("cyclic", (600, 200), 1 + 8 * 2 / 600),  # the norms, and two products with a row a step
        ("grk", (3000, 100), 1 + 8 * (1 + 3 / 100)),  # a row of AA' a step, and the ranks
        ("mwrk", (100, 2000), 1 + 101 / 2 + 8 / 100),  # a triangle of AA'
        ("grcd", (2000, 100), 2 + 101 / 2),
        ("fdbk", (3000, 100), 1 + 7 + 8 * 3 / 100),
        ("rabk", (600, 200), 1 + 8 * 62 / 600),
        ("amrabk", (600, 200), 1 + 8 * 66 / 600),
        ("reabk", (600, 200), 3 + 11 + 8 * (20 / 600 + 20 / 200) + 1.6),  # its blocks' Gram matrices cost the most
        ("cgls", (600, 200), 1 + 8 * 2),
        ("lstsq", (600, 200), 200 * (1 - 1 / 9) + 2),
        ("cholesky", (600, 200), 201 / 2 + 200 / 18 + 1 + 1 / 3),
    ],
)
def test_the_passes_of_eight_steps(name, shape, passes):
    A = np.random.default_rng(0).standard_normal(shape)
    assert solve(A, A.sum(axis=1), name, max_iter=8).passes == pytest.approx(passes, rel=0.03)
