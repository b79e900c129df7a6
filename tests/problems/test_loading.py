"""`load`, errors in b and prescribed spectra."""

import numpy as np
import pytest

from kaczbench import reports
from kaczbench.problems import System, catalogue, generator, load
from kaczbench.problems.generators import matrices
from kaczbench.problems.support.errors import InputError
from tests.helpers.paths import ROOT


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
