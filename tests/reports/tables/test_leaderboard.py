"""Methods ranked over many problems."""

import numpy as np
import pytest

from kaczbench.reports.tables import leaderboard


def test_the_shifted_geometric_mean():
    assert leaderboard.shifted_geometric_mean(np.array([0.0, 0.099])) == pytest.approx(0.009)
