"""From trials' records to the Parquet files."""

import pandas as pd
import pytest

from kaczbench.reports import load
from tests.helpers.runs import SMALL


def test_the_four_files_agree(cli):
    cli(f"-m solver=skm,rp {SMALL} trials=5 out=o")
    trials, summary, curves, scorecard = (
        pd.read_parquet(f"o/{name}.parquet") for name in ("trials", "summary", "curves", "scorecard")
    )
    assert list(summary["label"]) == ["skm", "rp"]
    assert list(summary["iterations_median"]) == list(trials.groupby("label", sort=False)["iterations"].median())
    assert list(summary["cpu_mean"]) == pytest.approx(list(trials.groupby("label", sort=False)["cpu_seconds"].mean()))
    last = curves.groupby(["label", "trial"], sort=False).last()
    for ours, theirs in (("iteration", "iterations"), ("cpu_seconds", "cpu_seconds"), ("error", "error")):
        assert list(last[ours]) == list(trials[theirs])
    assert curves.groupby(["label", "trial"]).size().max() < 40
    assert (trials["cpu_seconds"] > trials["setup_seconds"]).all()
    assert scorecard.empty
    assert {"paper", "table", "problem", "label", "published", "ours", "ratio", "verdict"} <= set(scorecard)


def test_the_paper_s_clock_bills_a_test_to_every_iteration(cli):
    cli(f"solver=rp {SMALL} out=o")
    own = load("o").trials.iloc[0]
    cli(f"solver=rp {SMALL} out=o clock=paper")
    assert own.test_seconds > 0
    assert load("o").trials["cpu_seconds"].item() == own.cpu_seconds + own.iterations * own.test_seconds


def test_every_method_on_a_problem_is_billed_the_same_test(cli):
    cli(f"-m solver=gskm solver.delta=1.9 solver.xi=-0.9,0.1 {SMALL} problem.rhs=tight trials=2 out=o")
    trials = load("o").trials
    assert set(trials["status"]) == {"diverged", "converged"}
    assert trials["test_seconds"].nunique() == 1
