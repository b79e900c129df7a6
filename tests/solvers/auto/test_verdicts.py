"""`solve` with no method and no rule, held to LAPACK and HiGHS on seeded random systems."""

import warnings

import numpy as np
import pytest
import scipy.sparse as sp
from numpy.linalg import norm
from scipy.linalg import LinAlgWarning, hilbert
from scipy.optimize import linprog

from kaczbench.solvers import solve
from tests.helpers.systems import normal, thin

SHAPES = [(1, 1), (2, 1), (3, 3), (2, 5), (12, 4), (30, 30), (20, 70), (90, 25), (150, 150), (400, 12), (3000, 30)]


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def spread(rng, size):
    """Factors for rows or columns: none, all different, or a few far out."""
    digits = pick(rng, 0, 0, 2, 5, 8)
    return 10.0 ** (rng.uniform(-digits, digits, size) * (rng.random(size) < pick(rng, 1, 0.1)))


def with_spectrum(rng, m, n, digits, rank):
    sigma = pick(rng, np.logspace(0, -digits, rank), np.append(np.ones(rank - 1), 10.0**-digits))
    U, V = (np.linalg.qr(rng.standard_normal((size, rank))).Q for size in (m, n))
    return U * sigma @ V.T


def quietly(*arguments, **options):
    """The result, and whether it came with a warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = solve(*arguments, **options)
    assert {warning.category for warning in caught} <= {LinAlgWarning}
    return result, bool(caught)


def check_full_rank(seed):
    """x is planted, so both errors are known."""
    rng = np.random.default_rng([1, seed])
    m, n = pick(rng, *SHAPES)
    B, kind = with_spectrum(rng, m, n, rng.uniform(0, 12), min(m, n)), pick(rng, None, "equations", "least_squares")
    noise = pick(rng, 0, 1e-6, 1) if m > n and kind != "equations" else 0
    rows, columns = np.ones(m) if noise or (m > n and kind == "least_squares") else spread(rng, m), spread(rng, n)
    if m < n:
        columns = np.ones(n)
    A = rows[:, None] * B * columns
    x = rng.standard_normal(n) / pick(rng, 1, columns)
    if m < n:
        Q = np.linalg.qr(B.T).Q
        x = Q @ (Q.T @ x)
    b = A @ x
    if noise:
        Q, e = np.linalg.qr(B).Q, rng.standard_normal(m)
        e -= Q @ (Q.T @ e)
        b += noise * norm(b) / norm(e) * (e - Q @ (Q.T @ e))
    sizes = norm(A, axis=0) if m >= n else np.ones(n)
    lapack = np.linalg.lstsq(A / sizes, b, rcond=1e-300)[0] / sizes
    on_unit_rows = np.linalg.lstsq(B, b / rows, rcond=1e-300)[0] / columns

    result, warned = quietly(pick(rng, np.asarray, sp.csr_array)(A), b, kind=kind)
    error, theirs = norm(result.x - x) / norm(x), norm(lapack - x) / norm(x)
    assert result.status == "converged" or (result.status == "inaccurate" and warned), result.message
    assert error <= 3e-5 or warned, "an error goes untold"  # the warning rests on an estimate
    if error > max(1e-5, 100 * theirs):  # LAPACK may have been lucky, but not on both scalings of the problem
        assert error <= 100 * norm(on_unit_rows - x) / norm(x) or error <= 100 * perturbed(A / sizes, b, x, sizes, rng)
    if warned:
        assert max(theirs, perturbed(A / sizes, b, x, sizes, rng)) > 1e-10, "a false alarm"


def perturbed(A, b, x, sizes, rng):
    """LAPACK's error, once A has been rounded another way."""
    A = A * (1 + 2e-16 * rng.standard_normal(A.shape))
    return norm(np.linalg.lstsq(A, b, rcond=1e-300)[0] / sizes - x) / norm(x)


def check_low_rank(seed):
    rng = np.random.default_rng([2, seed])
    m, n = pick(rng, *SHAPES[2:])
    A = with_spectrum(rng, m, n, rng.uniform(0, 4), rng.integers(1, min(m, n)))
    A = 10 ** rng.uniform(-1, 1, (m, 1)) * A * 10 ** rng.uniform(-1, 1, n)
    kind, x0 = pick(rng, None, "equations", "least_squares"), pick(rng, 0, 1) * rng.standard_normal(n)
    noise = pick(rng, 0, 1e-3)
    b = A @ rng.standard_normal(n)
    b += noise * norm(b) * rng.standard_normal(m)
    expected = x0 + np.linalg.lstsq(A, b - A @ x0, rcond=1e-12)[0]
    result, _ = quietly(pick(rng, np.asarray, sp.csr_array)(A), b, kind=kind, x0=x0)
    assert result.status == ("infeasible" if noise and kind == "equations" else "converged"), result.message
    assert norm(result.x - expected) <= 1e-5 * norm(expected)


def check_inequalities(seed):
    """HiGHS judges the system before it is scaled, and before loose bounds join it."""
    rng = np.random.default_rng([3, seed])
    m, n = pick(rng, (3, 2), (6, 3), (10, 10), (8, 20), (40, 5), (120, 30), (1500, 15))
    B = rng.standard_normal((m, n)) * (rng.random((m, n)) < pick(rng, 1, 1, 3 / n))
    x = rng.standard_normal(n) * (rng.random(n) < pick(rng, 1, 0.5))
    c = B @ x + pick(rng, 0, 1) * rng.random(m) * (rng.random(m) < pick(rng, 1, 0.5))
    if rng.random() < 0.3:
        B, c = np.vstack([B, -np.diag(np.sign(x + 1e-9))]), np.append(c, np.zeros(n))
    if rng.random() < 0.5:
        y = rng.random(len(B)) * (rng.random(len(B)) < pick(rng, 1, 0.3))
        B, c = np.vstack([B, -y @ B]), np.append(c, -y @ c - pick(rng, 1, 1e-3) * (1 + y @ np.abs(c)))
    is_feasible = linprog(np.zeros(n), B, c, bounds=(None, None)).status == 0
    for _ in range(pick(rng, 0, 1, 3)):
        B, c = np.vstack([B, np.eye(n)[rng.integers(n)]]), np.append(c, pick(rng, 1e6, 1e9, 1e20, 1e30, np.inf))
    rows, columns = spread(rng, len(B)), spread(rng, n)
    A, b = rows[:, None] * B * columns, rows * c

    result, _ = quietly(pick(rng, np.asarray, sp.csr_array)(A), b, kind="inequalities")
    assert result.status == ("converged" if is_feasible else "infeasible"), result.message
    if is_feasible:
        finite = np.isfinite(b)
        own_scale = np.abs(b[finite]) + np.abs(A[finite]) @ np.abs(result.x)
        assert np.all(A[finite] @ result.x - b[finite] <= 1.001e-8 * own_scale)


CHECKS = pytest.mark.parametrize("check", [check_full_rank, check_low_rank, check_inequalities])


@CHECKS
@pytest.mark.parametrize("first", range(0, 200, 50))
def test_some_systems(check, first):
    for seed in range(first, first + 50):
        check(seed)


@CHECKS
@pytest.mark.slow
@pytest.mark.parametrize("first", range(200, 2000, 100))
def test_thousands_of_systems(check, first):
    for seed in range(first, first + 100):
        check(seed)


layouts = pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])
YEARS, SECONDS = np.arange(1990.0, 2021), 1.7e9 + 60 * np.arange(50)


@layouts
@pytest.mark.parametrize("bound", [1e9, 1e20, 1e90])
def test_a_loose_bound_excuses_nothing(layout, bound):
    A = layout(np.array([[-1.0, 0], [1, 0], [0, 1]]))
    assert solve(A, [-5, 1, bound], kind="inequalities").status == "infeasible"
    assert 5 <= solve(A, [-5, 7, bound], kind="inequalities").x[0] <= 7
    assert solve(abs(A), [5, 1, bound], kind="equations").status == "infeasible"


@layouts
@pytest.mark.parametrize("kind", [None, "least_squares"])
@pytest.mark.parametrize(
    ("A", "b", "x"),
    [
        (np.vander(YEARS, 3), 0.01 * (YEARS - 2005) ** 2 + 5, [0.01, -40.1, 40205.25]),
        (np.c_[SECONDS, np.ones(50)], 20 + 0.5 * np.arange(50), [1 / 120, 20 - 1.7e9 / 120]),
        *(([[w, w], [1, 0], [0, 1], [1, -1]], [w, 3, -2, 5], [3, -2]) for w in (1e8, 1e20)),
        (hilbert(7), hilbert(7).sum(axis=1), np.ones(7)),
    ],
)
def test_ordinary_fits_that_meet_the_usual_rule_at_a_wrong_x(A, b, x, kind, layout):
    result, warned = quietly(layout(np.array(A, float)), b, kind=kind)
    assert (result.status, warned) == ("converged", False)
    np.testing.assert_allclose(result.x, x, rtol=1e-6)


@layouts
@pytest.mark.parametrize("penalty", [1e16, 1e30])
def test_a_penalty_row(penalty, layout):
    K, f = 2 * np.eye(30) - np.eye(30, k=1) - np.eye(30, k=-1), np.full(30, 1 / 30)
    K[0, 0] = f[0] = penalty
    np.testing.assert_allclose(solve(layout(K), f).x, np.linalg.solve(K, f), rtol=1e-10)


def test_a_stage_at_the_limit_of_rounding_ends_the_run():
    n = 100_000
    result = solve(sp.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(n, n), format="csr"), np.ones(n))
    k = np.arange(1, n + 1)
    assert result.status == "converged"
    assert result.iterations < 50
    np.testing.assert_allclose(result.x, k * (n + 1 - k) / 2, rtol=1e-6)


@pytest.mark.parametrize("size", [1e-5, 1e-9])
def test_an_iteration_does_not_overlook_one_small_singular_value(size):
    mixing, x = sp.eye_array(1500, format="lil"), normal(1500)
    mixing[0, 1], mixing[1, 1] = 1, size
    A = thin(6000, 1500, 6) @ mixing.tocsr()
    result, _ = quietly(A, A @ x)
    assert "conjugate gradients" in result.message
    assert norm(result.x - x) <= 1e-5 * norm(x)


@pytest.mark.parametrize(("order", "status"), [(10, "converged"), (13, "inaccurate"), (30, "inaccurate")])
def test_what_cannot_be_had_is_told(order, status):
    with pytest.warns(LinAlgWarning, match=r"condition number of A is (about|above) \de\+?1\d") as caught:
        result = solve(hilbert(order), hilbert(order).sum(axis=1))
    assert (result.status, result.notes[0], caught[0].filename) == (status, str(caught[0].message), __file__)


def test_a_wide_system_gets_its_least_norm_solution_or_says_that_it_did_not():
    A, b = normal(20, 60) * np.logspace(-3, 3, 60), normal(20)
    result = solve(A, b)
    assert result.notes == ()
    np.testing.assert_allclose(result.x, np.linalg.lstsq(A, b)[0], atol=1e-10)
    A = normal(20, 40) * np.logspace(-20, 20, 40)
    result = solve(A, b)
    assert "not the one that is nearest" in result.notes[-1]
    np.testing.assert_allclose(A @ result.x, b, atol=1e-9)


def test_a_zero_row_and_a_right_side_that_is_orthogonal_to_the_range():
    assert solve([[1, 2, 3], [4, 5, 7], [0, 0, 0]], [0.1, 0.7, 1], kind="equations").status == "infeasible"
    A, b = normal(30, 3), normal(30)
    result, warned = quietly(A, b - A @ np.linalg.lstsq(A, b)[0])
    assert (result.status, warned) == ("converged", False)
    assert norm(result.x) < 1e-14


@pytest.mark.parametrize("max_iter", [1, 2, 5, 30])
def test_a_run_that_is_cut_short_returns_the_best_x(max_iter):
    A, b, seen = hilbert(40)[:, :25], normal(40), []
    result, _ = quietly(A, b, max_iter=max_iter, callback=seen.append)
    assert norm(A @ result.x - b) <= (1 + 1e-3) * min(norm(A @ x - b) for x in [np.zeros(25), *seen])
