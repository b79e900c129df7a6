"""The files beside a run's Parquet."""

import shutil
from pathlib import Path

import pytest

from kaczbench.reports import load


@pytest.mark.slow
def test_figures_share_trials_and_redraw_without_a_solver(cli, monkeypatch):
    cli("experiment=trgs/fig6 scale=quick")
    assert "12 of 12 trials are already stored" in cli("experiment=trgs/fig7 scale=quick").err
    picture = Path("results/trgs/fig7/figure.png")
    before = picture.read_bytes()
    picture.unlink()
    shutil.rmtree("results/.trials")
    monkeypatch.setattr("kaczbench.runners.trial.run", None)
    cli("redraw")
    assert picture.read_bytes() == before


def test_a_paper_s_figure_of_time_is_drawn_under_both_clocks(cli):
    line = "experiment=trgs/fig2 problems=[{name:uniform,m:100,n:5}] trials=1 out=o"
    cli(line)
    results = load("o")
    assert list(results.trials["cpu_seconds"]) == list(results.trials["own_seconds"])
    paper, own = results.figure().axes[1], results.figure(clock="own").axes[1]
    assert (paper.get_ylabel(), own.get_ylabel()) == ("CPU time (s), paper's clock", "CPU time (s), own clock")
    first = results.trials.iloc[0]
    assert own.lines[0].get_ydata()[0] == first.own_seconds
    assert paper.lines[0].get_ydata()[0] == first.own_seconds + first.iterations * first.test_seconds
    ours = Path("o/figure-own.png").read_bytes()
    assert Path("o/figure.png").read_bytes() != ours
    cli("report o")
    assert Path("o/report.html").read_text().count("data:image/png") == 2
    cli(f"{line} clock=own")
    assert Path("o/figure.png").read_bytes() == ours
