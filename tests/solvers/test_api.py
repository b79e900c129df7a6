"""`solve` as a library user meets it."""

import signal
import threading

import highspy
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

from kaczbench.solvers import InputError, solve
from kaczbench.solvers.registry import find, names
from tests.helpers.systems import duplicated, problem

FEASIBILITY = [name for name in names() if find(name).solves == "inequalities"]
A, B, X0, _ = problem("skm")


@pytest.mark.parametrize("name", names())
def test_zero_rows_and_columns(name):
    A, _, _, _ = problem(name)
    A[::7], A[:, 3] = 0, 0
    b = A @ np.ones(30)
    for matrix in (A, sp.csr_array(A)):
        result = solve(matrix, b, name, tol=1e-6)
        assert result.status == "converged"
        np.testing.assert_allclose(A @ result.x, b, atol=1e-2)


@pytest.mark.parametrize("name", names())
def test_the_smallest_systems(name):
    result = solve([[2]], [-4], name)
    assert result.status == "converged"
    assert result.x[0] <= -2 + 1e-6
    assert solve([[0, 0]], [0], name).iterations == 0
    hopeless = solve([[0.0, 0.0]], [-1], name, max_iter=50)
    assert hopeless.status == ("converged" if find(name).solves == "least_squares" or name == "auto" else "max_iter")


@pytest.mark.parametrize("name", FEASIBILITY)
def test_infinite_bounds(name):
    b = np.where(np.arange(150) % 3, B, np.inf)
    result = solve(A, b, name, tol=1e-7)
    assert result.status == "converged"
    assert np.linalg.norm(np.maximum(A @ result.x - b, 0)) <= 1e-7 * np.linalg.norm(b[np.isfinite(b)])


@pytest.mark.parametrize("name", names())
def test_a_start_that_passes_takes_no_step(name):
    result = solve(A, A @ X0, name, x0=X0)
    assert (result.status, result.iterations) == ("converged", 0)
    assert np.array_equal(result.x, X0)
    assert not np.shares_memory(result.x, X0)


@pytest.mark.parametrize("name", [name for name in names() if name not in ("lstsq", "cholesky", "slsqp", "auto")])
def test_one_iteration_is_never_shown_as_a_solution(name):
    result = solve(A, A @ X0, name, max_iter=1)
    assert result.status == "max_iter"
    assert result.iterations <= 1
    assert "max_iter" in result.message


def test_the_tolerance_is_absolute_for_a_zero_right_hand_side():
    result = solve(A, np.zeros(150), "skm", x0=X0, tol=1e-4)
    assert 0 < result.error == pytest.approx(np.linalg.norm(np.maximum(A @ result.x, 0)))
    assert result.error <= 1e-4


@pytest.mark.parametrize(
    ("name", "key"),
    [
        *((name, "blocks") for name in ("grabp_a", "grabp_c")),
        *((name, "block_size") for name in ("rmr", "block_kaczmarz", "rabk", "amrabk", "reabk")),
    ],
)
def test_more_blocks_than_rows(name, key):
    many, all_rows = (solve(A, A @ X0, name, tol=1e-4, **{key: size}) for size in (10_000, 150))
    assert many.status == "converged"
    assert many.iterations == all_rows.iterations


def test_divergence_and_timeouts_are_reported():
    assert solve(A, A @ X0, "gskm", delta=2, xi=-0.9).status == "diverged"
    assert solve([[1], [-1]], [-1, -1], "rp", max_iter=10**15, max_seconds=0.05).status == "timeout"


@pytest.mark.parametrize("name", FEASIBILITY)
def test_an_infeasible_system_ends_with_a_hint(name):
    result = solve([[1, 0], [-1, 0], [0, 1]], [-1, -1, 0], name, max_iter=2000)
    assert result.status == "max_iter"
    assert "infeasible" in result.message


def test_highs_leaves_the_caller_s_scheduler_alone():
    highspy.Highs.resetGlobalScheduler(True)
    other = highspy.Highs()
    other.setOptionValue("threads", 2)
    other.silent()
    other.addVar(0, 1)
    for _ in range(2):  # before its first use, and after
        assert solve(A, B, "highs_simplex").status == "converged"
        assert other.run() == highspy.HighsStatus.kOk
    highspy.Highs.resetGlobalScheduler(True)


@pytest.mark.parametrize("name", ["highs_simplex", "highs_ipm"])
def test_ctrl_c_ends_highs(name, monkeypatch, request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    ended, statuses, run = threading.Event(), [], highspy.Highs.run

    def interrupted_run(highs):
        signal.raise_signal(signal.SIGINT)
        run(highs)
        statuses.append(highs.getModelStatus())
        ended.set()

    monkeypatch.setattr(highspy.Highs, "run", interrupted_run)
    A = sp.random_array((8000, 2000), density=0.005, rng=0, data_sampler=np.random.default_rng(0).standard_normal)
    with pytest.raises(KeyboardInterrupt):
        solve(A, A @ np.ones(2000), name)
    assert ended.wait(50)
    assert statuses == [highspy.HighsModelStatus.kInterrupt]


@pytest.mark.parametrize("name", ["gskm", "lbfgs"])
def test_a_callback_sees_every_iterate_and_can_stop_the_run(name):
    seen = []

    def spoil(x):
        seen.append(x.copy())
        x[:] = 0
        return len(seen)  # true, but not True

    def stop_at_three(x):
        if np.array_equal(x, seen[2]):
            raise StopIteration

    plain, watched = solve(A, B, name, tol=1e-4), solve(A, B, name, tol=1e-4, callback=spoil)
    assert plain.iterations == watched.iterations == len(seen)
    assert np.array_equal(plain.x, seen[-1])
    for callback in (stop_at_three, lambda x: (x == seen[2]).all()):
        stopped = solve(A, B, name, callback=callback)
        assert (stopped.status, stopped.iterations, stopped.curve[-1].iteration) == ("stopped", 3, 3)


@pytest.mark.parametrize("layout", [sp.coo_array, sp.csr_array, sp.csc_array])
def test_duplicates_are_added_as_floats(layout):
    where = [([0, 0], [0, 0])] if layout is sp.coo_array else [[0, 0], [0, 2]]
    twice = layout((np.array([200, 100], np.uint8), *where), shape=(1, 1))
    assert solve(twice, [600], "rk").x == pytest.approx([2])
    assert solve([[100]], twice, "rk").x == pytest.approx([3])


def test_a_method_s_file_is_importable_without_its_folder():
    from kaczbench.solvers import rmr

    assert rmr.step is find("rmr").step


def read_only(A):
    A = A.copy()
    A.flags.writeable = False
    return A


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning", "ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        np.matrix,
        read_only,
        duplicated,
        lambda A: np.repeat(A, 2, axis=1)[:, ::2],
        *(lambda A, t=t: A.astype(t) for t in (np.int8, np.int64, np.float32, ">f8")),
        *(
            getattr(sp, f"{f}_{kind}")
            for f in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")
            for kind in ("array", "matrix")
        ),
        lambda A: sp.csr_array(A.astype(np.int8)),
    ],
)
@pytest.mark.parametrize("name", ["skm", "trgs"])
def test_any_matrix_gives_the_same_answer_and_is_not_changed(name, convert):
    whole = np.round(10 * A)
    b, given = whole @ X0, convert(whole)
    stored = given.data.copy() if getattr(given, "format", "") == "csr" else None
    result, clean = solve(given, b[:, None].tolist(), name, tol=1e-6), solve(whole, b, name, tol=1e-6)
    assert result.iterations == clean.iterations
    np.testing.assert_allclose(result.x, clean.x, atol=1e-9)
    assert stored is None or np.array_equal(given.data, stored)
    assert np.array_equal(given.toarray() if sp.issparse(given) else given, whole)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([[1, np.nan]], [1], "skm"), {}, r"A\[0, 1\] is NaN"),
        ((sp.csr_array([[1, 0], [0, np.inf]]), [1, 1], "skm"), {}, r"A\[1, 1\] is inf"),
        (([[1]], [np.nan], "skm"), {}, r"b\[0\] is NaN"),
        (([[1]], [-np.inf], "skm"), {}, r"b\[0\] is -inf"),
        (([[1]], [np.inf], "rk"), {}, r"b\[0\] is inf"),
        (([[1e200]], [1], "rk"), {}, "rescale"),
        (([[1j]], [1], "rk"), {}, "A is complex"),
        (([[1, 2], [3]], [1, 1], "rk"), {}, "rectangular"),
        (([1, 2], [1], "rk"), {}, "A must be a matrix"),
        ((np.zeros((0, 3)), [], "rk"), {}, "at least one row"),
        ((A, B[:-1], "skm"), {}, r"b has shape \(149,\), but A has 150 rows"),
        ((A, B, "skm"), {"x0": [1, 2]}, "x0 has shape .* 30 columns"),
        ((A, B, "grabp-a"), {}, "did you mean 'grabp_a'"),
        ((A, B, "skm"), {"betta": 3}, "did you mean 'beta'"),
        ((A, B, "skm"), {"beta": 151}, "beta must be at most the number of rows, 150"),
        ((A, B, "skm"), {"beta": 2.5}, "beta must be an integer"),
        ((A, B, "skm"), {"delta": np.nan}, r"delta must be a number in \(0, 2\]"),
        ((A, B, "grabp_a"), {"w": 2}, r"w must be a number in \(0, 2\), not 2"),
        ((A, B, "paskm"), {"rule": 29}, "rule must be 30 or 31 or 32"),
        ((A, B, "skm"), {"tol": -1}, "tol must be"),
        ((A, B, "skm"), {"max_iter": 0}, "max_iter must be"),
        ((A, B, "skm"), {"seed": -1}, "seed must be"),
        ((A, B, "skm"), {"stop": "res"}, "rule must be"),
        ((A, B, "skm"), {"stop": "rse"}, "needs a known solution"),
        ((A, B, "rk"), {"stop": "truth"}, "needs the true signal"),
        ((A, B, "rk"), {"truth": [1]}, "truth has shape"),
        ((A, B, "rk"), {"kind": "equation"}, "did you mean 'equations'"),
        ((A, B, "rk"), {"kind": "inequalities"}, "rk solves equations"),
        ((A, B, "rk"), {"callback": 3}, "callback must be a function"),
        ((A, B, "absent.py"), {}, "cannot read absent.py"),
        ((A, B, print), {}, "marked @method"),
    ],
)
def test_bad_input_is_named_in_one_line(arguments, options, message):
    with pytest.raises(InputError, match=message) as error:
        solve(*arguments, **options)
    assert "\n" not in str(error.value)


@pytest.mark.parametrize("measure", [True, False])
@pytest.mark.parametrize("stop", ["absolute", "relative", "max_violation"])
def test_a_block_method_that_blows_up_does_not_rest_until_the_cap(stop, measure):
    result = solve(A, A @ X0, "grmr", xi=-0.7, alpha=1.3, stop=stop, measure=measure, max_iter=10**6)
    assert result.status == "diverged"
    assert result.iterations < 10**5


@pytest.mark.parametrize("solver", [{}, {"solver": "rk"}, {"solver": "rk", "measure": False}], ids=str)
def test_labelled_data_is_aligned(solver):
    frame = pd.DataFrame([[1.0, 0], [0, 1], [1, 1]], index=list("pqr"))
    assert solve(frame, pd.Series({"q": 2.0, "p": 1, "r": 3}), **solver).x == pytest.approx([1, 2])
