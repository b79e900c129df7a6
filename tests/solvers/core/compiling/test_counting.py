"""Passes against formulas worked out by hand. A step's few scalar operations are in them too."""

import math
from collections import namedtuple

import numba
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sp

from kaczbench.problems.linalg import csr, spectrum
from kaczbench.problems.linalg.work import Tally, spend
from kaczbench.solvers import InputError, declare_work, kernel, method, rows_of, solve, squared_row_norms
from kaczbench.solvers.core.primitives.sampling import stream
from kaczbench.solvers.registry import find, names
from tests.helpers.paths import ROOT

M, N, STEPS = 60, 12, 7
RNG = np.random.default_rng(0)
DENSE = RNG.standard_normal((M, N))
BANDED = sp.csr_array(DENSE * ((np.arange(M)[:, None] + np.arange(N)) % 3 == 0))  # 4 in each row, 20 in each column
RAGGED = sp.csr_array(DENSE * (RNG.random((M, N)) < 0.4))
B = -1e3 * (1 + RNG.random(M))
layouts = pytest.mark.parametrize("A", [DENSE, BANDED], ids=["dense", "sparse"])


def work(A, solver, b=B, **options):
    """Multiply-adds in the set-up, and in a mean step."""
    result = solve(A, b, solver, **{"tol": 0, "max_iter": STEPS, **options})
    assert result.passes == result.curve[-1].passes
    first = result.curve[0].passes
    return pytest.approx((first * A.size, (result.passes - first) * A.size / result.iterations))


@layouts
def test_the_built_in_methods(A):
    nnz, row, column = A.size, A.size // M, A.size // N
    assert work(A, "rk") == (nnz, 2 * row + 1)
    assert work(A, "motzkin") == (nnz, nnz + row + 2)
    assert work(A, "rek") == (2 * nnz, 2 * row + 2 * column + 2)
    assert work(A, "rgs") == (nnz, 2 * column + 1)
    assert work(A, "rgs", x0=np.ones(N)) == (2 * nnz, 2 * column + 1)
    assert 2 * nnz < work(A, "lsqr", max_iter=2).expected[1] < 2 * nnz + 2 * M + 11 * N + 30


@layouts
@pytest.mark.parametrize("name", names())
def test_every_method_but_the_lp_solvers_is_counted(name, A):
    result = solve(A, B, name, kind=find(name).solves, max_iter=3)
    passes = [sample.passes for sample in result.curve]
    if name.startswith(("highs", "trust_constr", "slsqp")):
        assert {result.passes, *passes} == {None}
    else:
        assert passes == sorted(passes)
        assert result.passes > passes[0] >= 0


def test_a_step_pays_for_the_row_that_it_met_and_moves_only_if_that_is_violated():
    b = np.full(M, 1e6)
    b[-1] = -1  # Hildreth's method takes the rows in turn
    lengths = np.diff(RAGGED.indptr)
    for sample in solve(RAGGED, b, "hildreth", tol=0, max_iter=M).curve:
        k = sample.iteration
        expected = RAGGED.nnz + lengths[:k].sum() + k + (lengths[-1] + 1) * (k == M)
        assert sample.passes * RAGGED.nnz == pytest.approx(expected)


def test_equations_taken_as_pairs_are_measured_against_the_original_matrix():
    assert work(DENSE, "motzkin", kind="equations") == (2 * M * N, 2 * M * N + N + 2)


def test_lazy_momentum_does_not_pay_for_the_columns_that_it_leaves_alone():
    def step(n):
        return work(sp.hstack([BANDED, sp.csr_array((M, n - N))], format="csr"), "gskm", beta=1).expected[1]

    assert step(400) - step(300) == pytest.approx(100)
    assert step(5000) == step(50_000) < 40


def test_a_block_s_solve_is_billed_by_its_shape():
    lstsq = N * 5**2 + 5**3 + 2 * N * 5
    assert work(DENSE, "block_kaczmarz", block_size=5) == (0, 5 * N + lstsq + 2)


def test_a_gram_matrix_and_its_eigenvalues_are_billed():
    assert work(DENSE, "paskm").expected[0] == pytest.approx(M * N + M * N * (N + 1) / 2 + 2 * N**3 / 3)
    assert work(BANDED, "paskm").expected[0] == pytest.approx(M * 4 + M * 4**2 + 2 * N**3 / 3)
    A, tally = sp.diags_array(np.arange(1.0, 301), format="csr"), Tally()
    with tally.open():
        assert spectrum.squared_norm(A) == pytest.approx(300**2)
    products, rest = divmod(tally.multiply_adds - 300, 2 * 300 + 40 * 300)
    assert products >= 20
    assert rest == 0


def test_lbfgs_pays_two_products_for_each_gradient():
    result = solve(DENSE, DENSE @ np.ones(N), "lbfgs", kind="equations")
    assert 2 * result.iterations < result.passes < 4 * result.iterations


def test_the_examples():
    compiled = work(DENSE, ROOT / "examples/heavy_ball_compiled.py", beta=5, max_iter=1)
    assert compiled == (M * N, 5 * N + 2 + N + N)
    assert work(DENSE, ROOT / "examples/heavy_ball.py", beta=5, max_iter=1) == (0, 5 * N + 3 * N)


State = namedtuple("State", "A x")


def compiled(step):
    @method(kernel(step), solves="equations")
    def mine(A, b, x, rng):
        return State(rows_of(A), x)

    return mine


@pytest.mark.slow
def test_a_kernel_may_index_by_hand_and_call_numpy():
    @kernel
    def entries(a):
        for value in a:
            yield 0.5 * value

    @kernel
    def stated(x):
        spend(5)
        return x.prod()

    def step(s):
        declare_work(1e6)
        s.x[2] += stated(s.x)
        for j in range(0, s.x.size, 2):
            s.x[j] += 1e-3 * s.A[2 * j // 2, j] ** 2  # N in all: integers are free
        r = s.A @ s.x
        s.x[0] += math.sqrt(s.x.dot(s.x)) + (np.dot(s.A.T, s.A) / 2 * 3 + 1).sum() + r[0]
        for half in entries(s.A[0]):
            s.x[1] += half

    assert work(DENSE, compiled(step), max_iter=2) == (0, 5 + N + M * N + (1 + N) + (M + 2) * N * N + N)


def test_a_kernel_that_calls_what_has_no_price_is_left_out_with_a_note():
    @numba.njit
    def hidden(value):
        return 2 * value

    @kernel
    def helper(x):
        return hidden(x.prod())

    def step(s):
        s.x[0] += helper(s.x)

    result = solve(DENSE, B, compiled(step), max_iter=3)
    assert {result.passes, *(sample.passes for sample in result.curve)} == {None}
    assert "its step calls hidden, prod" in result.notes[0]


def test_a_count_is_not_taken_for_an_exception():
    @kernel
    def halved(value):
        if value > 1:
            raise ValueError
        return 0.5 * value

    def step(s):
        try:
            s.x[0] += halved(s.x[1])
        except Exception:
            s.x[2] += 1
        s.x[1] += 1

    assert solve(DENSE, B, compiled(step), max_iter=4).x[:3].tolist() == [0.5, 4, 2]


@pytest.mark.slow  # numba takes long to compile np.quantile
def test_a_quantile_costs_nothing():
    def step(s):
        s.x[0] += 0.5 * np.quantile(s.x, 0.7)

    assert work(DENSE, compiled(step), max_iter=2) == (0, 1)


def test_a_state_may_be_defined_again_as_in_a_notebook():
    @kernel
    def step(s):
        s.x[0] += 0.5 * s.A[0, 0]

    def cell():
        State = namedtuple("State", "A x")
        return method(step, solves="equations")(lambda A, b, x, rng: State(A, x))

    assert [solve(DENSE, B, cell(), max_iter=2).x[0] for _ in range(2)] == [DENSE[0, 0]] * 2


@pytest.mark.parametrize("declared", [None, 0, 30])
def test_a_generator_has_passes_only_if_it_declares_its_work(declared):
    @method(solves="equations")
    def mine(A, b, x, rng):
        squared_row_norms(A)
        while True:
            if declared is not None:
                declare_work(declared)
            yield x

    expected = None if declared is None else pytest.approx(1 + 4 * declared / DENSE.size)
    assert solve(DENSE, B, mine, max_iter=4).passes == expected


@pytest.mark.parametrize("amount", [-1, math.nan, math.inf, "2n", None, np.ones(2)], ids=repr)
def test_declared_work_is_a_number(amount):
    with pytest.raises(InputError, match="declare_work takes"):
        declare_work(amount)


@pytest.mark.parametrize("index", [np.int32, np.int64])
@pytest.mark.parametrize("A", [RAGGED, sp.csr_array(RAGGED.T), sp.csr_array((M, N))], ids=["tall", "wide", "zero"])
def test_the_short_cuts_of_a_set_up_give_scipy_s_results_to_the_last_bit(A, index):
    A = sp.csr_array((A.data, A.indices.astype(index), A.indptr.astype(index)), A.shape)
    rows, ones = np.array([7, 0, 11], np.uint32), np.ones(A.shape[1])
    gram = (A.T @ A if A.shape[0] > A.shape[1] else A @ A.T).toarray()
    for ours, theirs in ((csr.transposed(A), A.T.tocsr()), (csr.rows_at(A, rows), A[rows])):
        assert repr(ours) == repr(theirs)
        assert np.array_equal(ours.toarray(), theirs.toarray())
    assert np.array_equal(csr.product(A, ones), A @ ones)
    assert np.array_equal(squared_row_norms(A), A.power(2) @ ones)
    assert np.array_equal(spectrum.gram(A), gram)
    assert np.array_equal(spectrum.gram_eigenvalues(A), scipy.linalg.eigvalsh(gram))


def test_a_stream_is_seeded_by_the_generator_s_next_integer():
    ours, theirs = np.random.default_rng(5), np.random.default_rng(5)
    for _ in range(3):
        assert stream(ours) == theirs.integers(2**64, size=1, dtype=np.uint64)
        assert ours.integers(10, dtype=np.uint32) == theirs.integers(10, dtype=np.uint32)
