"""A system's constants."""

import numpy as np
import pytest

from kaczbench.problems import System
from kaczbench.solvers.bounds.declaration import as_bound
from kaczbench.solvers.bounds.trials import Trials


def test_distance_and_hoffman_constant_ignore_the_null_space():
    system = System([[2.0, 0, 0], [0, 0.5, 0]], [2.0, 1.0], "equations")
    known = Trials(as_bound("rp/theorem_4_3"), {}, system, 1).constants
    assert (known.L, known.frobenius, known.distance(np.array([4.0, 6, 9]))) == pytest.approx((2, 8.5, 5))
