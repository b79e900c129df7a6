"""The reference run."""

from pathlib import Path

import pandas as pd
import pytest

from kaczbench.reports import load
from kaczbench.reports.storage import read_parquet
from tests.helpers.paths import ROOT
from tests.helpers.runs import SMALL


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
    assert ("trgs/table2" in page, page.count("data:image/png")) == (True, 2)  # the counts, and the figure
    assert {path: path.read_bytes() for path in Path("results/reference").rglob("*.*")} == before

    cli(f"solver=rp {SMALL}")
    cli("report")
    assert "trgs/table2" not in Path("results/report.html").read_text()


@pytest.mark.slow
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


def test_the_reference_run_is_whole_and_small():
    reference = ROOT / "results/reference"
    assert len(read_parquet(reference / "scorecard.parquet")) == 860
    assert len([read_parquet(path) for path in reference.glob("*/table*/summary.parquet")]) == 31
    assert len(list(reference.glob("*/fig*/figure.png"))) == len(list(reference.glob("*/fig*/run.json"))) == 40
    assert sum(path.stat().st_size for path in reference.rglob("*.*") if path.name != "report.html") < 22e6
