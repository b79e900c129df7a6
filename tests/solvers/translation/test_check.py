"""A translation that differs from NumPy does not run, and one that differs only by rounding does."""

from itertools import count

import numpy as np
import pytest
import scipy.sparse as sp

from kaczbench.solvers import solve
from kaczbench.solvers.translation import check
from tests.helpers.translation import A, B, compiled, is_compiled, plain

STARTS = []


@pytest.fixture(autouse=True)
def ample_time(monkeypatch):
    """So that no verdict depends on the speed of the machine."""
    monkeypatch.setattr("kaczbench.solvers.translation.stepper.FIRST_ALLOWANCE", 1000.0)


@compiled
def projections(A, b, x, rng, *, case="", at=1):
    """Cyclic projections, which from step `at` on do what numba and Python do not agree on."""
    STARTS.append(case)
    cases = ["", "list", "half", "late", "raises", "hangs", "NumPy raises", "NumPy hangs", "warm"]
    kind, k = cases.index(case), 0
    if case == "warm":
        x[:] = np.linalg.lstsq(A, b)[0]
    while True:
        k, weights = k + 1, [1, 1]
        weights[1] = 0.5
        i = k % len(b)
        r = b[i] - A[i] @ x
        truncated = k >= at and weights[1] == 0  # only in compiled code
        if (kind == 1 and k >= at) or (kind == 3 and abs(r) < 1e-6):
            weights[0] = 0.5
        if kind == 2 and truncated:
            r *= 0.5
        if kind == 4 and truncated:
            r = b[10**9]
        while (kind == 5 and truncated) or (kind == 7 and k >= at and not truncated):
            r = 0.0
        if kind == 6 and k >= at:
            r += min(0.0, 1.0 / (k - at))
        x += weights[0] * r / (A[i] @ A[i]) * A[i]
        yield x


def both(solver, *system, **options):
    return (solve(*(system or (A, B)), form, **options) for form in (solver, plain(solver)))


@pytest.mark.parametrize("measure", [True, False])
@pytest.mark.parametrize(
    ("case", "at", "note"),
    [
        ("list", 1, "differs from NumPy at step 1"),
        ("list", 77, "differs from NumPy at step 77"),
        ("half", 100, "differs from NumPy at step 100"),
        ("late", 1, "differs from NumPy at step"),
        ("raises", 40, "only its translation fails at step 40 (IndexError"),
    ],
)
def test_a_difference_is_found_and_numpy_runs(case, at, note, measure):
    ours, theirs = both(projections, case=case, at=at, measure=measure, tol=1e-9)
    assert (ours.status, is_compiled(ours), ours.passes) == ("converged", False, None)
    assert note in ours.notes[0]
    if measure:
        assert (ours.iterations, list(ours.x)) == (theirs.iterations, list(theirs.x))


def test_a_branch_first_taken_at_step_500_is_reached():
    result = solve(A, B + np.arange(60), projections, case="list", at=500, max_iter=600)
    assert result.notes[0].endswith("at step 500")


def test_a_fault_is_remembered_for_its_parameters_alone():
    assert not is_compiled(solve(A, B, projections, case="list", at=9))
    assert not is_compiled(solve(A, B, projections, case="list", at=9, max_iter=3))
    assert is_compiled(solve(A, B, projections))


def test_an_endless_loop_in_one_form_costs_no_answer(monkeypatch):
    monkeypatch.setattr(check, "wall", lambda: 0.0)
    monkeypatch.setattr("kaczbench.solvers.translation.stepper.FIRST_ALLOWANCE", 0.1)
    ours = solve(A, B, projections, case="hangs", at=5, max_seconds=0.5)
    assert (ours.status, is_compiled(ours)) == ("converged", False)
    assert "does not return from step 5" in ours.notes[0]
    theirs = solve(A, B, projections, case="NumPy hangs", at=5, max_seconds=0.5)
    assert (theirs.status, is_compiled(theirs)) == ("converged", True)
    assert "not fully checked" in theirs.notes[0]


def test_an_error_in_numpy_alone_gets_a_note():
    result = solve(A, B, projections, case="NumPy raises", at=7)
    assert (result.status, is_compiled(result)) == ("converged", True)
    assert "raises ZeroDivisionError" in result.notes[0]


def test_the_check_takes_no_step_beyond_the_run_and_calls_no_callback():
    last, seen = solve(A, B, plain(projections)).iterations, []
    result = solve(A, B, projections, case="NumPy raises", at=last + 1, callback=seen.append)
    assert (result.iterations, result.notes, len(seen)) == (last, (), last)
    assert solve(A, B, projections, case="NumPy raises", at=4, max_iter=3).notes == ()


def test_a_warm_start_in_place_counts_as_in_numpy():
    assert [(result.iterations, result.notes) for result in both(projections, case="warm")] == [(1, ())] * 2


def test_the_time_for_checks_runs_out(monkeypatch):
    def starts():
        STARTS.clear()
        solve(A, B, projections, at=2, measure=False)
        return len(STARTS)

    monkeypatch.setattr(check, "wall", count(step=10_000).__next__)
    assert starts() == starts() + 1  # the NumPy form is no longer set up


@compiled
def greedy(A, b, x, rng, *, conjugate=False):
    """The largest residual, which may be tied; or CG, which magnifies rounding."""
    p, old = np.zeros(x.size), 1.0
    while True:
        r = b - A[:] @ x  # summed in another order than NumPy's
        if conjugate:
            g = r @ A
            p, old = g + (g @ g) / old * p, g @ g
            q = A @ p
            x += old / (q @ q) * p
        else:
            i = np.argmax(np.abs(r))
            x += r[i] / (A[i] @ A[i]) * A[i]
        yield x


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_rounding_is_no_fault(seed):
    rng = np.random.default_rng(seed)
    graded = rng.standard_normal((40, 12)) * np.logspace(0, -5, 12)
    circulant = np.array([np.roll([0.3, 0.1, 0, 0, 0, 0, 0, 0.1], k) for k in range(8)]) * (1 + seed)
    for matrix, conjugate in (A, False), (circulant, False), (A, True), (graded, True):
        greedy.compiled.get("checks", {}).clear()
        b = matrix @ np.full(matrix.shape[1], 0.7 + seed)
        assert is_compiled(solve(matrix, b, greedy, conjugate=conjugate, tol=0, max_iter=300))


def test_a_tie_would_be_a_fault_without_the_excuse(monkeypatch):
    def notes():
        greedy.compiled.get("checks", {}).clear()
        matrix = np.array([np.roll(np.cos(np.arange(40)) + 9 * np.eye(40)[0], k) for k in range(40)])
        return solve(matrix, matrix @ np.ones(40), greedy, x0=np.full(40, 0.3), max_iter=60).notes

    if not (excused := notes()):
        pytest.skip("this BLAS breaks the ties as the translation does")
    assert "different paths by rounding" in excused[0]
    monkeypatch.setitem(check.NOISE, "", (0, 0))
    assert "its translation differs" in notes()[0]


def test_single_precision_is_rounding_too():
    @compiled
    def single(A, b, x, rng):
        c = b.astype(np.float32)
        while True:
            x[0] += c[0] * 0.1
            yield x

    ours, theirs = both(single, max_iter=50)
    assert ours.notes == ()
    assert 1e-10 < abs(ours.x[0] / theirs.x[0] - 1) < 1e-6


@pytest.mark.slow
def test_an_unspecified_order_gets_a_note_and_stays_compiled():
    @compiled
    def top(A, b, x, rng):
        while True:
            yield np.argpartition(b, 52)[52:]

    ours, theirs = both(top, max_iter=3)
    if list(ours.x) == list(theirs.x):
        pytest.skip("this NumPy has the order of numba")
    assert is_compiled(ours)
    assert "at step 1, and is not checked further: NumPy leaves the order of argpartition" in ours.notes[0]


def test_the_size_of_sparse_rows_is_scipy_s():
    @compiled
    def sized(A, b, x, rng):
        while True:
            x[0] = A[0:2].size
            yield x

    result = solve(sp.csr_array(np.eye(4)), np.ones(4), sized, max_iter=2)
    assert (result.x[0], is_compiled(result)) == (2, False)
