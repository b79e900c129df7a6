import numpy as np
import pytest

from kaczbench.problems.generators import tomography
from kaczbench.problems.linalg.spectrum import condition_number


def test_tomography_is_the_published_matrix(rng):
    system = tomography.tomography.draw(rng)
    assert system.A.shape == (5950, 1225)
    assert condition_number(system.A) == pytest.approx(352.32, abs=0.005)
    clean = system.A @ system.solution
    assert np.linalg.norm(system.b - clean) == pytest.approx(0.01 * np.linalg.norm(clean))
    assert np.linalg.norm(system.A.T @ (system.b - clean)) < 1e-8
