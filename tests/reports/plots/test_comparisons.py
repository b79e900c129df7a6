"""Plots over parameters."""

import numpy as np

from kaczbench.reports import load
from tests.helpers.runs import SMALL, made_up


def test_a_heat_map_holds_each_cell_s_count(cli):
    cli(f"-m solver=gskm solver.delta=0.5,1,1.9 solver.xi=-0.9,0.1 {SMALL} problem.rhs=tight out=o")
    results = load("o")
    figure = results.figure(plot="heatmap", x="delta", y="xi", width="column")
    counts = results.summary["iterations_median"].where(results.summary["converged"] == 1).to_numpy()
    np.testing.assert_array_equal(figure.axes[0].images[0].get_array().filled(np.nan), counts.reshape(3, 2).T)
    assert "diverged" in [text.get_text() for text in figure.legends[0].get_texts()]
    assert (figure.get_figwidth(), results.figure(width="page").get_figwidth()) == (3.4, 7.0)
    looks = {
        (line.get_color(), line.get_marker()) for line in results.figure().axes[0].lines if len(line.get_xdata()) > 1
    }
    assert len(looks) == 6


def test_a_crowded_profile_names_its_leaders_and_the_user_s_method():
    results = made_up({(problem, f"M{k}"): [10 * 2**k] for problem in "pq" for k in reversed(range(9))})
    results.run["guests"].append("M7")
    [axes] = results.figure(plot="performance").axes
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["M0", "M1", "M2", "M3", "M4", "M7", "3 more"]
    assert len(axes.lines) == 9
