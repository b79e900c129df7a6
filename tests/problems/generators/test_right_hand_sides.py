import numpy as np
import pytest
import scipy.sparse as sp

from kaczbench import reports
from kaczbench.problems import System, generator, load
from kaczbench.problems.catalogue import GENERATORS
from kaczbench.problems.generators import matrices
from kaczbench.problems.generators.right_hand_sides import pose
from kaczbench.problems.support.errors import InputError


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array])
def test_an_inconsistent_system_keeps_its_solution(rng, layout):
    A = matrices.uniform.draw(rng, m=200, n=20, t=0.8)
    system = pose(layout(A), "inconsistent", rng)
    np.testing.assert_allclose(np.linalg.lstsq(A, system.b)[0], system.solution, atol=1e-9)
    assert np.linalg.norm(A @ system.solution - system.b) > 10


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
def test_the_truth_of_a_system_that_states_none_is_its_clean_solution(shape):
    rng = np.random.default_rng(0)
    A, b = rng.standard_normal(shape), rng.standard_normal(shape[0])
    noisy = load(generator(lambda rng: System(A, b, "equations")), noise=0.1)
    np.testing.assert_allclose(noisy.truth, np.linalg.pinv(A) @ b)
    np.testing.assert_allclose(noisy.nearest_solution(), np.linalg.pinv(A) @ noisy.b)


@pytest.mark.parametrize("change", [{}, {"noise": 0.1}, {"corrupted": 0.2}, {"normalize": True}, {"x0": 3}], ids=str)
@pytest.mark.parametrize(("rhs", "m"), [(None, 8), ("consistent", 8), ("inconsistent", 40)])
def test_the_planted_x_stays_the_truth(rhs, m, change):
    given = {"m": m, "n": 20, "rhs": rhs, "sparsity": 3}
    planted, system = load("gaussian", **given).solution, load("gaussian", **given, **change)
    assert np.count_nonzero(planted) == 3
    assert np.array_equal(system.truth, planted)
    assert np.array_equal(system.as_inequalities().truth, planted)
    reference = system.reference()
    assert any("rule truth" in note for note in reference.notes) != np.allclose(reference.x, planted)


def test_a_sweep_over_sparsity_keeps_the_matrix_and_adds_to_the_support():
    few, more, full = (load("gaussian", m=9, n=30, kind="equations", sparsity=k) for k in (2, 7, None))
    assert np.array_equal(few.A, full.A)
    assert np.array_equal(few.truth, np.where(few.truth, more.truth, 0))
    assert np.array_equal(more.truth, np.where(more.truth, full.truth, 0))
    np.testing.assert_allclose(few.A @ few.truth, few.b)


def test_inequalities_plant_a_sparse_point_but_have_no_truth():
    system = load("gaussian", m=40, n=10, rhs="tight", sparsity=4)
    assert np.sum(abs(np.linalg.lstsq(system.A, system.b)[0]) > 1e-10) == 4
    assert system.truth is None


@pytest.mark.parametrize("name", sorted(GENERATORS.keys() - {"wedge"}))
def test_every_generator_that_plants_an_x_takes_sparsity(name):
    small = {"tomography": {"pixels": 5, "rays": 7, "angles": 9}, "phillips": {"n": 12}}.get(name, {"m": 30, "n": 12})
    assert np.count_nonzero(load(name, sparsity=4, **small).truth) == 4
    with pytest.raises(InputError, match="sparsity must be at most the number of columns"):
        load(name, sparsity=26, **small)


def test_sparsity_is_refused_where_nothing_is_planted_and_yields_to_a_generator_s_own():
    @generator
    def own(rng, *, sparsity=0.5):
        return np.full((3, 2), sparsity)

    system = load(own, sparsity=0.25, kind="equations")
    assert (system.A[0, 0], np.count_nonzero(system.truth)) == (0.25, 2)
    with pytest.raises(InputError, match="sparsity does not apply"):
        load("wedge", sparsity=1)
    with pytest.raises(InputError, match="sparsity must be an integer"):
        load("gaussian", sparsity=0.1)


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
