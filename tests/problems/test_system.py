import numpy as np
import pytest
import scipy.sparse as sp

from kaczbench.problems import System
from kaczbench.problems import system as reference
from kaczbench.problems.linalg import least_norm
from kaczbench.runners import run
from kaczbench.solvers import InputError, solve


def factored(m, n, rank, condition=10.0):
    """A matrix, with the factors that give its pseudoinverse."""
    rng = np.random.default_rng(0)
    U, V = (np.linalg.qr(rng.standard_normal((size, rank))).Q for size in (m, n))
    sigma = np.geomspace(1, 1 / condition, rank)
    return U * sigma @ V.T, U, sigma, V


def by_rse(name, system, tol=1e-6):
    """The one trial of a run to x*."""
    return run(solvers=[name], problems=[system], stop={"rule": "rse", "tol": tol}, trials=1, jobs=1).trials.iloc[0]


@pytest.mark.parametrize("scale", [1, 1e-90, 1e90])
@pytest.mark.parametrize("layout", ["dense", "large sparse"])
@pytest.mark.parametrize(("condition", "noise"), [(10, 1), (1e9, 0)])
@pytest.mark.parametrize("shape", [(90, 30, 30), (90, 30, 20), (30, 90, 30), (30, 90, 20)], ids=str)
def test_the_nearest_solution(monkeypatch, shape, condition, noise, layout, scale):
    A, U, sigma, V = factored(*shape, condition)
    rng = np.random.default_rng(1)
    planted, x0, r = rng.standard_normal(shape[1]), rng.standard_normal(shape[1]), noise * rng.standard_normal(shape[0])
    expected = x0 + V @ (V.T @ (planted - x0) + U.T @ r / sigma)
    b, A = scale * (A @ planted + r), scale * A
    if layout != "dense":
        monkeypatch.setattr(least_norm, "DENSE_ENTRIES", 800)
        A = sp.csr_array(A)
    for known in (None, planted):
        found = System(A, b, "least_squares", x0, known).nearest_solution()
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-13 * condition)


def test_a_large_sparse_matrix_stays_sparse():
    half = sp.eye_array(200_000, format="csr")  # dense, A would take 640 GB
    system = System(sp.hstack([half, half]), np.full(200_000, 2.0), "equations")
    np.testing.assert_allclose(system.nearest_solution(), 1)


def test_a_solution_out_of_reach_is_refused(monkeypatch):
    monkeypatch.setattr(least_norm, "DENSE_ENTRIES", 800)
    monkeypatch.setattr(least_norm, "LARGEST_FACTOR", 10)
    with pytest.raises(InputError, match="out of reach"):
        System(sp.csr_array(factored(90, 30, 30, 1e12)[0]), np.ones(90), "least_squares").nearest_solution()


def test_the_only_solution_is_kept_to_the_last_bit():
    A, x = factored(90, 30, 30, 1e12)[0], np.arange(30.0)
    assert np.array_equal(System(A, A @ x, "equations", np.ones(30), x).nearest_solution(), x)
    assert not System(A, np.zeros(90), "equations", x).nearest_solution().any()


def test_it_is_computed_once_and_only_when_needed(monkeypatch):
    calls, nearest = [], reference.nearest
    monkeypatch.setattr(reference, "nearest", lambda system: calls.append(1) or nearest(system))
    system = System([[1, 1]], [2], "equations")
    solve(system.A, system.b, "rk")
    assert not calls
    assert system.copy().nearest_solution() is system.nearest_solution()
    assert len(calls) == 1
    system.x0 = np.array([2.0, 0])
    np.testing.assert_allclose(system.nearest_solution(), [2, 0], atol=1e-15)


def test_a_wide_system_converges_and_a_column_method_says_where_it_went():
    rng = np.random.default_rng(0)
    A, planted = rng.standard_normal((50, 1000)), rng.standard_normal(1000)
    system = System(A, A @ planted, "equations", solution=planted)
    rows, columns = by_rse("rk", system), by_rse("rgs", system)
    assert rows.status == "converged"
    assert 300 < rows.iterations < 900
    assert reference.MANY in rows.message
    assert columns.status == "max_iter"
    assert columns.iterations < 20_000
    assert "rgs reached another solution" in columns.message
    given = solve(A, system.b, "rk", stop="rse", solution=planted, max_iter=2000)
    assert given.error == pytest.approx(0.95, abs=0.03)


def test_slow_progress_is_not_taken_for_another_solution():
    A = factored(90, 30, 30, 1e7)[0]
    result = solve(A, A @ np.ones(30), "rgs", stop="rse", max_iter=50_000)
    assert result.iterations == 50_000
    assert "ill-conditioned" in result.message


def test_a_stated_solution_that_noise_has_spoilt_is_not_x_star():
    system = System([[1], [1]], [1, 2], "least_squares", solution=[1])
    result = by_rse("rgs", system)
    assert result.status == "converged"
    assert reference.NOT_A_SOLUTION in result.message
    assert system.nearest_solution() == pytest.approx([1.5])


@pytest.mark.parametrize("name", ["rk", "lsqr", "lbfgs"])
def test_the_error_against_the_true_signal(name):
    A, truth, seen = factored(90, 30, 30)[0], np.ones(30), [np.zeros(30)]
    b = A @ truth + 1e-4 * np.random.default_rng(0).standard_normal(90)
    result = solve(A, b, name, kind="equations", stop="truth", truth=truth, tol=1e-3, callback=seen.append)
    errors = np.mean((np.array(seen) - 1) ** 2, axis=1)
    assert result.iterations == np.argmax(errors <= 1e-3) == len(seen) - 1
    assert [s.truth_error for s in result.curve] == pytest.approx([errors[s.iteration] for s in result.curve])
    assert "true signal" in solve(A, b, "rk", stop="truth", truth=truth, tol=1e-12, max_iter=500).message


def test_a_stated_solution_is_the_truth_unless_one_is_given():
    x = np.array([2.0, 0])
    stated, both = System([[1, 1]], [2], "equations", solution=x), System([[1, 1]], [2], "equations", None, x, x)
    assert (stated.truth.tolist(), stated.given_truth, both.given_truth.tolist()) == ([2, 0], None, [2, 0])
    assert System([[1, 1]], [2], solution=x, truth=[0, 2]).truth.tolist() == [0, 2]
    assert solve([[1, 1]], [2], "rk", solution=x).curve[-1].truth_error == pytest.approx(0.5)  # at (1, 1)


@pytest.mark.parametrize(("b", "stated"), [(2, [2, 0]), (0, [1, -1]), (2, [5, 5])])
def test_the_note_names_the_rule_truth_where_x_star_is_not_the_stated_solution(b, stated):
    (note,) = System([[1, 1]], [b], "equations", solution=stated).reference().notes
    assert "the rule truth" in note
    assert not System([[1, 1]], [b], "equations", solution=[b / 2, b / 2]).reference().notes


@pytest.mark.parametrize("shape", [(2, 2), (6,), 6, (-2, -3), (1.5, 4)], ids=str)
def test_an_image_has_a_pixel_for_each_column(shape):
    assert System(np.ones((1, 6)), [1], image_shape=[2, 3]).image_shape == (2, 3)
    with pytest.raises(InputError, match="image"):
        System(np.ones((1, 6)), [1], image_shape=shape)
