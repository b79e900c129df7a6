"""A figure's legend."""

from kaczbench.reports import load
from tests.helpers.runs import SMALL


def test_a_figure_marks_capped_runs_and_keeps_its_legend_off_the_data(cli):
    cli(f"-m solver=rp,skm {SMALL} stop.max_iter=200 view.kind=figure view.panels=[{{plot:curves}}] out=o")
    figure = load("o").figure()
    figure.draw_without_rendering()
    (axes,), (legend,) = figure.axes, figure.legends
    assert [text.get_text() for text in legend.get_texts()] == ["rp", "skm", "capped"]
    assert not legend.get_window_extent().overlaps(axes.get_window_extent())
    assert axes.get_xlabel() == "iterations"


def test_a_figure_tells_a_diverged_run_from_a_capped_one(cli):
    view = "view.kind=figure view.panels=[{plot:sweep,x:xi}]"
    cli(f"-m solver=gskm solver.delta=1.9 solver.xi=-0.9,0.1 {SMALL} problem.rhs=tight {view} out=o")
    assert list(load("o").trials["status"]) == ["diverged", "converged"]
    assert [text.get_text() for text in load("o").figure().legends[0].get_texts()] == ["gskm", "diverged"]
