import numpy as np
import pytest

from kaczbench.problems import load
from kaczbench.problems.generators import tomography
from kaczbench.problems.linalg.spectrum import condition_number
from kaczbench.solvers import InputError, solve


def test_tomography_is_the_published_matrix(rng):
    system = tomography.tomography.draw(rng)
    assert system.A.shape == (5950, 1225)
    assert condition_number(system.A) == pytest.approx(352.32, abs=0.005)
    clean = system.A @ system.solution
    assert np.linalg.norm(system.b - clean) == pytest.approx(0.01 * np.linalg.norm(clean))
    assert np.linalg.norm(system.A.T @ (system.b - clean)) < 1e-8


def test_a_number_of_angles_covers_half_a_turn():
    system = load("tomography", pixels=6, rays=6, angles=2, noise=0)
    image = system.truth.reshape(system.image_shape)
    np.testing.assert_allclose(system.b, [*image.sum(axis=0), *image.sum(axis=1)[::-1]])
    with pytest.raises(InputError, match="noise_model=white"):
        load("tomography", pixels=6, rays=6, angles=2)


def test_with_white_noise_the_error_of_cgls_falls_and_rises_again():
    system = load("tomography", noise=0.05, noise_model="white")
    A, clean = system.A, system.A @ system.truth
    assert np.linalg.norm(system.b - clean) == pytest.approx(0.05 * np.linalg.norm(clean))
    errors = [system.truth_error(solve(A, system.b, "cgls", max_iter=k).x) for k in (3, 25, 1500)]
    assert 1.5 * errors[1] < min(errors[0], errors[2])


def test_the_shape_of_the_image_survives_posing():
    assert load("tomography", pixels=5, rays=7, angles=9, normalize=True, corrupted=0.1).image_shape == (5, 5)
    assert load("gaussian", m=9, n=4).image_shape is None
