"""Tables, figures, the page and the reference run."""

import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from kaczbench.reports import caveats, load
from kaczbench.reports.plots import ticks
from kaczbench.reports.storage import read_parquet
from kaczbench.reports.tables import leaderboard
from kaczbench.runners import run
from tests.helpers.paths import ROOT
from tests.helpers.runs import SMALL

HOSTILE = r"=<script>alert(1)</script> & $x_1$ | 100% \input{a} [b] é β"


def test_the_page_is_self_contained_and_escapes_names(cli):
    cli(f"solver=rp {SMALL} 'solver.label={HOSTILE}' view.kind=figure view.panels=[{{plot:curves}}]")
    cli(f"solver=skm {SMALL} 'solver.label={HOSTILE}'")
    cli("report")
    page = Path("results/report.html").read_text()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert {link[:5] for link in re.findall(r'(?:src|href)="([^#][^"]*)"', page)} == {"data:"}
    assert page.index("What was run") < page.index("data:image/png") < page.index("kaczbench solver=rp")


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


def test_a_figure_marks_capped_runs_and_keeps_its_legend_off_the_data(cli):
    cli(f"-m solver=rp,skm {SMALL} stop.max_iter=200 view.kind=figure view.panels=[{{plot:curves}}] out=o")
    figure = load("o").figure()
    figure.draw_without_rendering()
    (axes,), (legend,) = figure.axes, figure.legends
    assert [text.get_text() for text in legend.get_texts()] == ["rp", "skm", "capped"]
    assert not legend.get_window_extent().overlaps(axes.get_window_extent())
    assert axes.get_xlabel() == "iterations"


@pytest.mark.parametrize("trials", [2, 3, 4])
@pytest.mark.parametrize("x", ["iteration", "cpu"])
def test_the_median_curve_of_solved_trials_ends_at_the_tolerance(cli, trials, x):
    cli(f"solver=grabp_a {SMALL} trials={trials} view.kind=figure view.panels=[{{plot:curves,x:{x}}}] out=o")
    (line,) = load("o").figure().axes[0].lines
    assert line.get_ydata()[-1] <= 1e-8


def test_a_figure_tells_a_diverged_run_from_a_capped_one(cli):
    view = "view.kind=figure view.panels=[{plot:sweep,x:xi}]"
    cli(f"-m solver=gskm solver.delta=1.9 solver.xi=-0.9,0.1 {SMALL} problem.rhs=tight {view} out=o")
    assert list(load("o").trials["status"]) == ["diverged", "converged"]
    assert [text.get_text() for text in load("o").figure().legends[0].get_texts()] == ["gskm", "diverged"]


@pytest.mark.parametrize(
    ("limits", "labels"),
    [
        ((0.018, 0.6), ["0.02", "0.05", "0.1", "0.2", "0.5"]),
        ((0.011, 0.027), ["0.015", "0.02", "0.025"]),
        ((1.5e-4, 1.2e-3), ["0.0002", "0.0005", "0.001"]),
        ((0.5, 200), ["1", "10", "100"]),
        ((0.5, 2000), [f"$\\mathdefault{{10^{{{k}}}}}$" for k in range(4)]),
    ],
)
def test_a_short_logarithmic_axis_has_plain_numbers(limits, labels):
    figure = Figure()
    axes = figure.add_subplot(yscale="log", ylim=limits)
    ticks.simplify(axes.yaxis)
    figure.draw_without_rendering()
    shown = [text for text in axes.get_yticklabels(which="both") if limits[0] <= text.get_position()[1] <= limits[1]]
    assert [text.get_text() for text in shown if text.get_text()] == labels


def test_the_scorecard_counts_only_runs_by_the_protocol(cli):
    cli("experiment=trgs/table1 trials=2")
    cli("experiment=trgs/table2 trials=1 stop.tol=1e-3")
    cli("experiment=trgs/table3 scale=quick")
    assert "off the protocol: trgs/table2, trgs/table3" in cli("scorecard").out
    assert list(pd.read_parquet("results/scorecard.parquet")["table"]) == ["table1"] * 25
    cli("publish results reference")
    assert [path.name for path in Path("reference/trgs").iterdir()] == ["table1"]
    assert re.search(r"trgs/table1 +25 +25 +25 +1.00", cli("compare results reference").out)


def test_a_reference_is_published_in_parts_and_reported_without_a_solver(cli, monkeypatch):
    for part in ("trgs/table1", "trgs/table2", "gskm/fig1"):
        cli(f"experiment={part} trials=1 results={part[-1]}{part[0]}")
        cli(f"publish {part[-1]}{part[0]} results/reference")
    assert len(read_parquet(Path("results/reference/scorecard.parquet"))) == 50
    assert len(load("results/reference/gskm/fig1").figure().axes) == 2
    before = {path: path.read_bytes() for path in Path("results/reference").rglob("*.*")}

    with monkeypatch.context() as idle:
        idle.setattr("kaczbench.runners.trial.run", None)
        cli("report")
    page = Path("results/report.html").read_text()
    assert ("trgs/table2" in page, page.count("data:image/png")) == (True, 1)
    assert {path: path.read_bytes() for path in Path("results/reference").rglob("*.*")} == before

    cli(f"solver=rp {SMALL}")
    cli("report")
    assert "trgs/table2" not in Path("results/report.html").read_text()


def test_a_reference_keeps_its_trials_whole_and_its_curves_to_seven_digits(cli):
    cli("experiment=rmr/fig1 trials=1")
    cli("publish results reference")
    whole, kept = load("results/rmr/fig1"), load("reference/rmr/fig1")
    pd.testing.assert_frame_equal(kept.trials, whole.trials, check_exact=True)
    pd.testing.assert_frame_equal(kept.curves, whole.curves, rtol=1e-7, atol=0)
    assert not kept.curves["error"].equals(whole.curves["error"])


def test_publishing_never_drops_a_table_from_an_older_reference(cli):
    Path("reference/rmr/table1").mkdir(parents=True)
    Path("reference/rmr/table1/summary.parquet").touch()
    cli("experiment=trgs/table2 trials=1")
    assert "would lose rmr/table1" in cli("publish results reference", expect=2).err
    assert not Path("reference/trgs").exists()


def test_the_shifted_geometric_mean():
    assert leaderboard.shifted_geometric_mean(np.array([0.0, 0.099])) == pytest.approx(0.009)


def test_a_method_is_not_ranked_by_the_part_of_its_passes_that_was_counted():
    cells = pd.DataFrame(
        {
            "label": ["hands over"] * 2 + ["is refused"] * 2 + ["always fails"] * 2,
            "problem": ["easy", "hard"] * 3,
            "passes_median": [1.0, np.nan, 5.0, np.nan, np.nan, np.nan],
            "converged": [1, 1, 1, 0, 0, 0],
            "errors": [0, 0, 0, 1, 1, 1],
            "trials": 1,
        }
    )
    assert leaderboard.costs(cells, "passes").to_dict() == {"is refused": {"easy": 5.0, "hard": np.inf}}
    (note,) = caveats.without_passes(SimpleNamespace(summary=cells.assign(series=cells["label"])))
    assert note.endswith("not counted or declared: hands over.")


def test_the_reference_run_is_whole_and_small():
    reference = ROOT / "results/reference"
    assert len(read_parquet(reference / "scorecard.parquet")) == 860
    assert len([read_parquet(path) for path in reference.glob("*/table*/summary.parquet")]) == 31
    assert len(list(reference.glob("*/fig*/figure.png"))) == len(list(reference.glob("*/fig*/run.json"))) == 40
    assert sum(path.stat().st_size for path in reference.rglob("*.*") if path.name != "report.html") < 20e6


def test_a_bad_label_is_drawn_as_text_and_a_bad_folder_spoils_no_other(cli):
    label = r"$\frac{1}{$ and $\nonsense$"
    run(
        solver="rp", problem="gaussian", view={"panels": [{"plot": "curves", "xlabel": label}]}, out="results/a", jobs=1
    )
    assert load("results/a").figure().axes[0].get_xlabel() == label.replace("$", r"\$")
    cli(f"solver=rp {SMALL} view.panels=[{{plot:image}}] out=results/b", expect=2)
    cli(f"solver=rp {SMALL} out=results/c")
    Path("results/c/summary.parquet").write_text("damaged")
    err = cli("report", expect=1).err
    assert "results/b: the plot 'image' does not suit" in err
    assert "results/c/summary.parquet is damaged" in err
    assert Path("results/report.html").read_text().count("data:image/png") == 1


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


def test_curves_change_clock_and_back(cli):
    cli(f"solver=rp {SMALL} trials=2 out=o clock=paper")
    paper = load("o")
    own = paper.under("own")
    for results in (paper, own):
        ends = results.curves.groupby("trial")["cpu_seconds"].last()
        assert list(ends) == pytest.approx(list(results.trials["cpu_seconds"]))
    assert list(own.trials["cpu_seconds"]) == list(paper.trials["own_seconds"])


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


def test_an_error_horizon_is_drawn_against_the_true_signal(cli):
    cli(f"solver=rk {SMALL} problem.noise=0.01 stop.tol=0 stop.max_iter=2000 out=o")
    (line,) = load("o").figure(plot="curves", y="truth").axes[0].lines
    assert line.get_ydata()[0] == pytest.approx(1)
    assert 1e-6 < line.get_ydata()[-1] < 1e-3
