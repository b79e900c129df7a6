"""Curves of an error."""

import pytest

from kaczbench.reports import load
from tests.helpers.runs import SMALL


@pytest.mark.parametrize("trials", [2, 3, 4])
@pytest.mark.parametrize("x", ["iteration", "cpu"])
def test_the_median_curve_of_solved_trials_ends_at_the_tolerance(cli, trials, x):
    cli(f"solver=grabp_a {SMALL} trials={trials} view.kind=figure view.panels=[{{plot:curves,x:{x}}}] out=o")
    (line,) = load("o").figure().axes[0].lines
    assert line.get_ydata()[-1] <= 1e-8


def test_an_error_horizon_is_drawn_against_the_true_signal(cli):
    cli(f"solver=rk {SMALL} problem.noise=0.01 stop.tol=0 stop.max_iter=2000 out=o")
    (line,) = load("o").figure(plot="curves", y="truth").axes[0].lines
    assert line.get_ydata()[0] == pytest.approx(1)
    assert 1e-6 < line.get_ydata()[-1] < 1e-3
