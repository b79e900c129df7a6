"""Generators and data sets, against facts that the papers or the collections publish."""

import csv
from dataclasses import replace

import highspy
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from conftest import ROOT
from scipy.integrate import dblquad
from scipy.optimize import linprog

from kaczbench import reports
from kaczbench.problems import System, catalogue, generator, load, matrices, phillips, properties, tomography
from kaczbench.problems.datasets import netlib, rebuilt, suitesparse, svm
from kaczbench.problems.datasets import suitesparse_index as index
from kaczbench.problems.datasets.shelf import Shelf
from kaczbench.problems.errors import InputError
from kaczbench.problems.readers import read
from kaczbench.problems.right_hand_sides import pose
from kaczbench.problems.spectrum import condition_number, floor_of_squared_norm, squared_norm

LARGE = {"d2q06c", "degen3", "dfl001", "fit2p", "greenbea", "greenbeb", "maros-r7", "pilot", "pilot87"}


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("gaussian", {"m": 30, "n": 4}),
        ("sparse", {"m": 30, "n": 4, "rhs": "consistent", "x0": "randn"}),
        ("suitesparse/ch7-8-b1", {"transpose": True}),
        ("svm/breast_cancer", {}),
        ("file", {"path": "A.npy"}),
        (ROOT / "examples/ball.py", {}),
    ],
)
def test_load_gives_the_first_instance_of_a_run(cli, monkeypatch, name, parameters):
    np.save("A.npy", np.vander([1.0, 2, 3]))
    drawn, instance = [], catalogue.instance
    monkeypatch.setattr(catalogue, "instance", lambda *given: drawn.append(instance(*given)) or drawn[-1])
    settings = " ".join(f"problem.{key}={value}" for key, value in parameters.items())
    cli(f"solver=lbfgs problem={name} {settings} seed=3 stop.max_iter=1 out=o")
    (theirs,), ours = list(drawn), load(name, seed=3, **parameters)
    assert abs(ours.A - theirs.A).max() == 0
    assert np.array_equal(ours.b, theirs.b)
    assert np.array_equal(ours.x0, theirs.x0)


def test_seeds_stay_as_released():
    assert catalogue.trial_seed(0, "gaussian", {"n": 100, "m": 1000}, 0) == 728593135275059437
    assert catalogue.trial_seed(7, "suitesparse/ash219", {}, 2) == 1142275391630618278


def test_load_takes_a_generator_and_names_what_is_wrong():
    assert np.array_equal(load(matrices.gaussian, m=5).b, load("gaussian", m=5).b)
    for name, given, message in [
        ("gausian", {}, "did you mean 'gaussian'"),
        ("gaussian", {"seed": -1}, "seed must be"),
        ("gaussian", {"m": 10**7, "n": 10**7}, "GB of memory"),
        (np.eye(2), {}, "a problem is a name"),
    ]:
        with pytest.raises(InputError, match=message):
            load(name, **given)


@pytest.mark.parametrize("normalize", [False, True])
@pytest.mark.parametrize("rhs", ["consistent", "inconsistent", "halfnormal"])
def test_noise_has_its_level_and_leaves_the_rest_alone(rhs, normalize):
    given = {"m": 60, "n": 5, "rhs": rhs, "x0": "randn", "normalize": normalize}
    clean, low, high = (load("gaussian", noise=noise, **given) for noise in (0, 0.01, 0.1))
    assert np.linalg.norm(low.b - clean.b) == pytest.approx(0.01 * np.linalg.norm(clean.b))
    np.testing.assert_allclose(high.b - clean.b, 10 * (low.b - clean.b))
    assert np.array_equal(low.A, clean.A)
    assert np.array_equal(low.x0, clean.x0)
    assert low.kind == clean.kind
    if rhs == "halfnormal":
        assert (low.truth, low.notes) == (None, ["b is perturbed, so the system may be infeasible"])
    else:
        assert np.array_equal(low.truth, load("gaussian", m=60, n=5, rhs=rhs).solution)


@pytest.mark.parametrize("shape", [(8, 3), (3, 8)])
def test_the_truth_of_a_system_that_states_none_is_its_clean_solution(shape, rng):
    A, b = rng.standard_normal(shape), rng.standard_normal(shape[0])
    for family in (generator(lambda rng: System(A, b, "equations")), generator(lambda rng: A)):
        clean, noisy = (load(family, kind="equations", noise=noise) for noise in (0, 0.1))
        np.testing.assert_allclose(noisy.truth, np.linalg.pinv(A) @ clean.b)
        np.testing.assert_allclose(noisy.nearest_solution(), np.linalg.pinv(A) @ noisy.b)


def test_a_share_of_b_is_corrupted():
    few, more = (load("gaussian", m=1000, n=5, corrupted=share, corruption=3) for share in (0.05, 0.2))
    clean = load("gaussian", m=1000, n=5, kind="equations").b
    assert (np.sum(few.b != clean), np.sum(more.b != clean), np.sum(few.b != more.b)) == (50, 200, 150)
    assert 2.8 < np.abs(more.b - clean).max() / np.sqrt(np.mean(clean**2)) <= 3
    assert np.sum(few.A @ few.truth == few.b) == 950


def test_a_problem_s_own_noise_is_not_added_twice():
    system = load("tomography", pixels=6, rays=8, spacing=20, noise=0.05)
    clean = system.A @ system.truth
    assert np.linalg.norm(system.b - clean) == pytest.approx(0.05 * np.linalg.norm(clean))
    assert np.sum(load("tomography", pixels=6, rays=8, spacing=20, noise=0.05, corrupted=0.25).b != system.b) == 18
    with pytest.raises(InputError, match="b is zero"):
        load("wedge", noise=0.1)


def test_noise_spares_infinite_bounds_and_detaches_the_linear_program(data):
    clean, noisy = (load("netlib/afiro", form="standard", noise=noise) for noise in (0, 0.1))
    assert np.array_equal(noisy.b == clean.b, np.isinf(clean.b))
    assert noisy.program is None


def test_on_a_noisy_system_rk_meets_a_horizon_that_rek_passes(cli):
    cli("-m solver=rk,rek problem=gaussian problem.m=60 problem.n=5 problem.noise=0.1 stop.max_iter=3000 out=o")
    assert list(reports.load("o").trials["status"]) == ["max_iter", "converged"]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"kappa": 1000}, [1, 0.1, 0.01, 0.001]),
        ({"kappa": 4, "decay": "linear"}, [1, 0.75, 0.5, 0.25]),
        ({"decay": "clustered"}, [1, 1, 0.01, 0.01]),
        ({"decay": "clustered", "clusters": 3}, [1, 1, 0.1, 0.01]),
        ({"rank": 3}, [1, 0.1, 0.01, 0]),
        ({"values": np.array([2, 7, 2])}, [7, 2, 2, 0]),
    ],
)
@pytest.mark.parametrize(("m", "n"), [(9, 4), (4, 9)])
def test_a_prescribed_spectrum(given, expected, m, n):
    found = np.linalg.svd(load("spectrum", m=m, n=n, **given).A, compute_uv=False)
    np.testing.assert_allclose(found, expected, atol=1e-14)


@pytest.mark.parametrize(
    ("given", "message"), [({"values": 3}, "axis"), ({"values": [1, -1]}, "not -1"), ({"rank": 101}, "at most 100")]
)
def test_an_impossible_spectrum(given, message):
    with pytest.raises(InputError, match=message):
        load("spectrum", **given)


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
    stored = suitesparse.load(Shelf([str(tmp_path)], {"suitesparse": ""}), name)
    assert (*stored.content.shape, stored.content.nnz) == index.chosen(name, index.KNOWN)[2:]
    assert floor_of_squared_norm(stored.content) == norm2
    assert "rebuilt" in stored.notes[0]


@pytest.mark.parametrize("side", [3, 8])
def test_a_rebuilt_chessboard_is_the_collection_s_entry_for_entry(side, shelf, data):
    theirs = suitesparse.load(shelf, f"ch{side}-{side}-b1").content
    assert (rebuilt.chessboard(side, side, 1) != theirs).nnz == 0


def test_a_rebuilt_design_is_the_collection_s_entry_for_entry(shelf, data):
    assert (rebuilt.pairs_in_blocks(16, 8) != suitesparse.load(shelf, "bibd_16_8").content).nnz == 0


def test_every_matrix_at_hand_is_known_by_name_and_loads(shelf, data):
    known = {entry.full_name: entry for entry in index.KNOWN}
    assert {entry.name for entry in index.KNOWN} > set(suitesparse.USED_BY_THE_PAPERS)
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
