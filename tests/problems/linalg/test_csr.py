"""The sparse operations, with SciPy's private names in place and with each of them gone."""

import sys
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse import _sparsetools

from kaczbench.problems.linalg import csr
from kaczbench.solvers import solve

ROUTINES = ("csr_tocsc", "csr_row_index", "csr_matvec", "csr_matmat_maxnnz", "csr_matmat", "csr_todense")
A = sp.random_array((40, 9), density=0.4, format="csr", rng=0)


class WithoutShape(sp.csr_array):
    """Its shape is known only if its constructor ran, as it would be if `_shape` had another name."""

    def __init__(self, *arguments, **keywords):
        self.constructed = True
        super().__init__(*arguments, **keywords)

    @property
    def shape(self):
        return self.constructed and super().shape


@pytest.fixture(autouse=True)
def checked_anew():
    forget = csr._operations.cache_clear  # taken now, as a test may replace the function
    forget()
    yield
    forget()


def outcomes():
    rows, x = np.array([7, 0, 31]), np.linspace(-1, 1, 9)
    matrices = [csr.transposed(A), csr.rows_at(A, rows), csr.sharing(sp.csr_matrix(A))]
    for ours, dense in zip(matrices, (A.toarray().T, A.toarray()[rows], A.toarray()), strict=True):
        assert np.array_equal(ours.toarray(), dense)
    assert np.shares_memory(matrices[2].data, A.data)
    values = [csr.product(A, x), csr.row_sums(A, A.data**2), csr.dense_product(matrices[0], A)]
    D = A.toarray()
    for ours, dense in zip(values, (D @ x, (D * D).sum(axis=1), D.T @ D), strict=True):
        np.testing.assert_allclose(ours, dense, atol=1e-14)
    return [array.tobytes() for array in values + [M.indices for M in matrices] + [M.indptr for M in matrices]]


@pytest.mark.parametrize("name", [*ROUTINES, *(f"idle {name}" for name in ROUTINES), "_sparsetools", "_shape"])
def test_a_moved_name_costs_only_a_note(monkeypatch, name):
    expected = outcomes()
    assert csr.note() == ""
    if name == "_shape":
        monkeypatch.setattr(sp, "csr_array", WithoutShape)
    elif name == "_sparsetools":
        monkeypatch.delattr(sp, name)
        monkeypatch.setitem(sys.modules, "scipy.sparse._sparsetools", None)
    else:
        routines = {routine: getattr(_sparsetools, routine) for routine in ROUTINES if routine != name}
        if name == "idle csr_matmat_maxnnz":
            routines["csr_matmat_maxnnz"] = lambda *_: None
        elif name.startswith("idle"):
            routines[name.removeprefix("idle ")] = lambda *arguments: arguments[-1].fill(0)
        monkeypatch.setattr(sp, "_sparsetools", SimpleNamespace(**routines))
    csr._operations.cache_clear()
    assert outcomes() == expected
    assert "SciPy" in csr.note()


@pytest.mark.parametrize("solver", ["rek", "grabp_c"])
def test_answers_and_counts_do_not_depend_on_the_private_names(monkeypatch, solver):
    def facts():
        result = solve(A, A @ np.ones(9), solver, x0=np.full(9, 3.0), tol=1e-4)
        return result.status, result.x.tolist(), result.iterations, result.passes

    expected = facts()
    monkeypatch.setattr(csr, "_operations", csr._Public)
    assert facts() == expected
