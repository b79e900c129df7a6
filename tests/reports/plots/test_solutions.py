"""Pictures of solutions."""

import numpy as np

from kaczbench.problems import System
from kaczbench.runners import run


def test_every_method_is_drawn_in_the_image_s_shape_over_its_true_error(tmp_path):
    rng = np.random.default_rng(0)
    A, truth = rng.standard_normal((40, 6)), np.arange(6.0)
    system = System(A, A @ truth + rng.standard_normal(40), "least_squares", truth=truth, image_shape=(2, 3))
    results = run(solvers=["rk", "cgls"], problem=system, budget={"iterations": 3}, jobs=1, out=tmp_path)
    drawn = results.figure(plot="image").axes
    assert [axes.get_title() for axes in drawn] == ["rk", "cgls"]
    for axes, x in zip(drawn, results.solutions["x"], strict=True):
        np.testing.assert_array_equal(axes.images[0].get_array(), x.reshape(2, 3))
        assert axes.images[0].get_clim() == (0, 5)
        assert axes.get_xlabel() == f"error {np.sum((x - truth) ** 2) / np.sum(truth**2):.2e}"
