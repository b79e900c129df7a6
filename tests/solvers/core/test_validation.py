"""An unmeasured run checks A as a measured one does, and does not copy it."""

import tracemalloc

import numpy as np
import pytest
import scipy.sparse as sp

from kaczbench.solvers import InputError, solve
from tests.helpers.systems import KINDS, duplicated, normal, right_side, thin


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])
@pytest.mark.parametrize("options", [{"solver": "rk"}, *({"kind": kind} for kind in KINDS)], ids=str)
@pytest.mark.parametrize(
    ("entry", "rest", "message"),
    [
        (np.nan, 1, r"A\[2, 1\] is NaN"),
        (-np.inf, 1, r"A\[2, 1\] is -inf"),
        (1.1e100, 1, "largest entry of A is 1.1e\\+100"),
        (9e-101, 9e-101, "largest entry of A is 9e-101"),
        (1e-200, 0, "largest entry of A is 1e-200"),
    ],
)
def test_bad_entries_are_named(entry, rest, message, options, layout):
    A = np.full((4, 3), float(rest))
    A[2, 1] = entry
    with pytest.raises(InputError, match=message):
        solve(layout(A), np.zeros(4), measure=False, **options)


@pytest.mark.parametrize(("array", "at", "value"), [("indices", 5, 3), ("indices", 0, -1), ("indptr", 1, 99)])
@pytest.mark.parametrize("index", [np.int32, np.int64])
def test_a_broken_sparse_matrix_is_refused(index, array, at, value):
    A = sp.csr_array(np.ones((4, 3)))
    A.indices, A.indptr = A.indices.astype(index), A.indptr.astype(index)
    getattr(A, array)[at] = value
    with pytest.raises(InputError, match="not a valid sparse matrix"):
        solve(A, np.ones(4))


@pytest.mark.parametrize("convert", [np.asfortranarray, np.float32, sp.csr_matrix, sp.csc_array, duplicated])
def test_any_layout_gives_the_same_answer(convert):
    A, b = np.round(10 * normal(600, 130)), normal(600)
    np.testing.assert_allclose(solve(convert(A), b, kind="least_squares").x, np.linalg.lstsq(A, b)[0], atol=1e-9)


def peak(*arguments, **options):
    solve(*arguments, **options)  # compiles
    tracemalloc.start()
    try:
        assert solve(*arguments, **options).status == "converged"
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("options", [{"solver": "rmr", "measure": False}, *({"kind": kind} for kind in KINDS)], ids=str)
def test_memory_is_under_half_the_matrix(options, tmp_path):
    np.save(tmp_path / "A.npy", normal(8000, 40))
    mapped, sparse = np.load(tmp_path / "A.npy", mmap_mode="r"), thin(20_000, 100, 20)
    for A, size in ((mapped, mapped.nbytes), (sparse, sparse.data.nbytes + sparse.indices.nbytes)):
        assert peak(A, right_side(A, options.get("kind")), **options) < size / 2
