"""The order of the blocks, on diagonal systems: there x shows how often each block was visited."""

import numpy as np
import pytest

from kaczbench.solvers import InputError, solve

A = np.diag([1.0, 1, 1, 1, 1, 3])


def visited(block_order, steps):
    """Each step takes a hundredth of what is left of its block's coordinate."""
    iterates = [np.ones(6)]
    settings = {"alpha": 0.01, "block_size": 1, "block_order": block_order, "tol": 0, "max_iter": steps}
    solve(A, np.zeros(6), "rmr", x0=iterates[0], callback=iterates.append, **settings)
    return np.diff(iterates, axis=0).argmin(axis=1)


def test_each_sweep_visits_every_block_once_in_a_new_order():
    sweeps = visited("reshuffled", 120).reshape(20, 6)
    assert (np.sort(sweeps) == np.arange(6)).all()
    assert len({tuple(sweep) for sweep in sweeps}) > 15


@pytest.mark.parametrize(("block_order", "share"), [("by_norm", 9 / 14), ("uniform", 1 / 6)])
def test_how_often_the_heavy_block_is_drawn(block_order, share):
    assert np.mean(visited(block_order, 1000) == 5) == pytest.approx(share, abs=0.05)


def test_an_unknown_order_is_refused():
    with pytest.raises(InputError, match="block_order"):
        solve(A, np.zeros(6), "rmr", block_order="sorted")
