"""Generators and data sets, against facts that the papers or the collections publish."""

import csv
from dataclasses import replace

import highspy
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from scipy.integrate import dblquad
from scipy.optimize import linprog

from kaczbench.problems.datasets import netlib, rebuilt, suitesparse, svm
from kaczbench.problems.datasets.store import DataStore
from kaczbench.problems.generators import matrices, phillips, tomography
from kaczbench.problems.generators.right_hand_sides import pose
from kaczbench.problems.linalg import properties
from kaczbench.problems.linalg.spectrum import condition_number, floor_of_squared_norm, squared_norm
from kaczbench.problems.readers import read

LARGE = {"d2q06c", "degen3", "dfl001", "fit2p", "greenbea", "greenbeb", "maros-r7", "pilot", "pilot87"}


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_sparse_density_uses_the_natural_logarithm(rng):
    A = matrices.sparse.draw(rng, m=5000, n=500)
    assert A.nnz / 2.5e6 == pytest.approx(1 / (2 * np.log(2.5e6)), rel=0.03)
    assert squared_norm(A) == pytest.approx(305, rel=0.06)
    assert squared_norm(A) == pytest.approx(np.linalg.norm(A.toarray(), 2) ** 2, rel=1e-9)


def test_udv_has_the_stated_spectrum(rng):
    values = np.linalg.svd(matrices.udv.draw(rng, m=300, n=100), compute_uv=False)
    assert 1 <= values[49] < values[0] <= 10
    assert values[50] < 1e-12


def test_correlated_rows_have_one_sign_each(rng):
    A = matrices.correlated.draw(rng)
    assert 0.9 <= np.abs(A).min() < np.abs(A).max() <= 1
    assert set(np.sign(A).sum(axis=1)) == {-100, 100}
    assert matrices.correlated.draw(rng, signs=False).min() >= 0.9


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array])
def test_an_inconsistent_system_keeps_its_solution(rng, layout):
    A = matrices.uniform.draw(rng, m=200, n=20, t=0.8)
    system = pose(layout(A), "inconsistent", rng)
    np.testing.assert_allclose(np.linalg.lstsq(A, system.b)[0], system.solution, atol=1e-9)
    assert np.linalg.norm(A @ system.solution - system.b) > 10


def test_tomography_is_the_published_matrix(rng):
    system = tomography.tomography.draw(rng)
    assert system.A.shape == (5950, 1225)
    assert condition_number(system.A) == pytest.approx(352.32, abs=0.005)
    clean = system.A @ system.solution
    assert np.linalg.norm(system.b - clean) == pytest.approx(0.01 * np.linalg.norm(clean))
    assert np.linalg.norm(system.A.T @ (system.b - clean)) < 1e-8


def test_phillips_is_the_galerkin_matrix():
    K, _ = phillips.galerkin(8)
    for k in range(4):
        kernel = lambda t, s: (1 + np.cos(np.pi * (s - t) / 3)) * (abs(s - t) < 3)  # noqa: E731
        assert K[0, k] == pytest.approx(dblquad(kernel, 0, 1.5, 1.5 * k, 1.5 * k + 1.5, epsabs=1e-6)[0] / 1.5, abs=1e-5)
    K, x = phillips.galerkin(512)
    s, h = np.abs(np.linspace(-6, 6, 1025)[1::2]), 12 / 512
    f = (6 - s) * (1 + np.cos(s * np.pi / 3) / 2) + 9 / (2 * np.pi) * np.sin(s * np.pi / 3)
    np.testing.assert_allclose(K @ x / np.sqrt(h), f, atol=1e-3)


def test_convergence_factors_are_ordered_as_the_paper_proves(rng):
    f = properties.convergence_factors(matrices.uniform.draw(rng, m=200, n=10, t=0.3))
    assert f["psi_trgs"] < f["psi_rgs2"] < f["psi_rgs_squared"] < f["psi_rgs"] < 1


@pytest.mark.parametrize(("name", "norm2"), [("ch7-8-b1", 49), ("ch6-6-b5", 6), ("bibd_81_3", 237)])
def test_rebuilt_matrices(name, norm2, tmp_path):
    stored = suitesparse.load(DataStore([str(tmp_path)], {"suitesparse": ""}), name)
    assert (*stored.content.shape, stored.content.nnz) == next(e[2:] for e in suitesparse.KNOWN if e.name == name)
    assert floor_of_squared_norm(stored.content) == norm2
    assert "rebuilt" in stored.notes[0]


@pytest.mark.parametrize("side", [3, 8])
def test_a_rebuilt_chessboard_is_the_collection_s_entry_for_entry(side, shelf, data):
    theirs = suitesparse.load(shelf, f"ch{side}-{side}-b1").content
    assert (rebuilt.chessboard(side, side, 1) != theirs).nnz == 0


def test_a_rebuilt_design_is_the_collection_s_entry_for_entry(shelf, data):
    assert (rebuilt.pairs_in_blocks(16, 8) != suitesparse.load(shelf, "bibd_16_8").content).nnz == 0


def test_every_matrix_at_hand_is_known_by_name_and_loads(shelf, data):
    known = {entry.full_name: entry for entry in suitesparse.KNOWN}
    assert {entry.name for entry in suitesparse.KNOWN} > set(suitesparse.USED_BY_THE_PAPERS)
    at_hand = [name for name in known if shelf.find(f"suitesparse/{name}.*")]
    assert len(at_hand) >= 16
    for name in at_hand:
        assert suitesparse.load(shelf, name).content.shape == known[name][2:4]


@pytest.mark.parametrize(
    ("form", "shapes"),
    [
        (
            "inequality",
            {
                "share2b": (189, 79),
                "recipe": (434, 180),
                "scsd1": (915, 760),
                "scsd6": (1645, 1350),
                "fit1d": (2078, 1026),
            },
        ),
        ("standard", {"adlittle": (389, 138), "recipe": (591, 204), "sc50b": (257, 78), "finnis": (3123, 1064)}),
    ],
)
def test_netlib_shapes(form, shapes, shelf, data):
    assert {name: netlib.load(shelf, name, form=form).content.A.shape for name in shapes} == shapes


def test_the_standard_form_is_that_of_lpnetlib(data):
    files = sorted((data / "suitesparse/LPnetlib").glob("lp_*.mat"))
    assert len(files) >= 16
    for file in files:
        theirs = scipy.io.loadmat(file, simplify_cells=True)["Problem"]
        ours = read(data / f"netlib/{file.stem[3:]}.mps.gz").with_slacks()
        np.testing.assert_allclose(ours.A.toarray(), theirs["A"].toarray(), err_msg=file.name)
        np.testing.assert_allclose(ours.row_upper, theirs["b"], err_msg=file.name)
        for mine, key in ((ours.c, "c"), (ours.lower, "lo"), (ours.upper, "hi")):
            expected = np.asarray(theirs["aux"][key], float)
            np.testing.assert_allclose(mine, np.where(np.abs(expected) > 1e30, np.copysign(np.inf, expected), expected))


@pytest.mark.parametrize("name", [pytest.param(n, marks=[pytest.mark.slow] * (n in LARGE)) for n in netlib.checksums()])
def test_the_optimum_satisfies_both_forms(name, data):
    program = read(data / f"netlib/{name}.mps.gz")
    x = program.minimiser()
    optimum, standard = program.c @ x, program.with_slacks()
    slacks = standard.A[:, : standard.c.size - x.size].T @ (standard.row_upper - program.A @ x)
    for form, point in (("inequality", x), ("standard", np.append(slacks, x))):
        system = netlib.feasibility_problem(program, form, optimum)
        assert np.all(system.A @ point - system.b <= 1e-6 * (1 + abs(system.A) @ np.abs(point)))
        assert system.b[-1] == optimum
    with (data / "netlib/optimal_values.csv").open() as file:
        listed = {row["name"]: row["optimal_value"] for row in csv.DictReader(file)}
    if listed.get(name):
        assert optimum == pytest.approx(float(listed[name]), rel=2e-3)  # some of Netlib's own values are this far off


def test_svm_data(shelf, data):
    cancer, credit = (svm.load(shelf, name).content for name in svm.SETS)
    assert (cancer.A.shape, credit.A.shape) == ((569, 30), (30000, 23))
    assert ((cancer.A[:, 0] < 0).sum(), (credit.A[:, 0] < 0).sum()) == (357, 6636)


def test_the_breast_cancer_data_is_separable(shelf):
    A = svm.load(shelf, "breast_cancer").content.A
    x = linprog(np.zeros(A.shape[1]), A, -np.ones(len(A)), bounds=(None, None)).x
    assert (A @ x < 0).all()


def test_degen2_in_the_shape_that_the_rmr_paper_prints_is_infeasible(data):
    program = read(data / "netlib/degen2.mps.gz")
    b = program.with_slacks().row_upper
    equalities = replace(program, row_lower=b, row_upper=b)
    assert equalities.inequalities(np.inf, keep_infinite=True)[0].shape == (1957, 534)
    assert equalities.run_highs().getModelStatus() == highspy.HighsModelStatus.kInfeasible
