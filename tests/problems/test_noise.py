"""`System.noise`, which the rule `discrepancy` relies on."""

import numpy as np
import pytest

from kaczbench.problems import load

SCAN = {"pixels": 8, "rays": 8, "angles": 10, "noise": 0.05, "noise_model": "white"}


@pytest.mark.parametrize("normalize", [False, True])
@pytest.mark.parametrize(
    ("name", "parameters"),
    [("tomography", SCAN), ("phillips", {"n": 32}), ("gaussian", {"m": 30, "n": 4, "noise": 0.1})],
)
def test_it_is_the_residual_of_the_true_signal(name, parameters, normalize):
    system = load(name, normalize=normalize, **parameters)
    assert system.noise == pytest.approx(np.linalg.norm(system.b - system.A @ system.truth))
