import numpy as np
import pytest
import scipy.sparse as sp

from kaczbench import reports
from kaczbench.problems import System, generator, load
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
