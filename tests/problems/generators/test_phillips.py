import numpy as np
import pytest
from scipy.integrate import dblquad

from kaczbench.problems.generators import phillips


def test_phillips_is_the_galerkin_matrix():
    K, _ = phillips.galerkin(8)
    for k in range(4):
        kernel = lambda t, s: (1 + np.cos(np.pi * (s - t) / 3)) * (abs(s - t) < 3)  # noqa: E731
        assert K[0, k] == pytest.approx(dblquad(kernel, 0, 1.5, 1.5 * k, 1.5 * k + 1.5, epsabs=1e-6)[0] / 1.5, abs=1e-5)
    K, x = phillips.galerkin(512)
    s, h = np.abs(np.linspace(-6, 6, 1025)[1::2]), 12 / 512
    f = (6 - s) * (1 + np.cos(s * np.pi / 3) / 2) + 9 / (2 * np.pi) * np.sin(s * np.pi / 3)
    np.testing.assert_allclose(K @ x / np.sqrt(h), f, atol=1e-3)
