"""A user's paper as data: published numbers, claims, and the rule that decides them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from kaczbench.reports import load
from kaczbench.reports.judging import pairs
from kaczbench.runners import run
from tests.helpers.runs import made_up


def costs(*values):
    return pairs.Costs(np.abs(np.array(values, float)), np.array(values) >= 0)


def test_the_interval_is_the_paired_t_interval_of_the_logarithms():
    a, b = np.random.default_rng(0).uniform(1, 2, (2, 7))
    expected = np.exp(stats.ttest_rel(np.log(b), np.log(a)).confidence_interval(0.95))
    np.testing.assert_allclose(pairs.interval(costs(*a), costs(*b)), expected)


def test_equal_methods_tie_95_times_in_100():
    rng = np.random.default_rng(0)
    outcomes = [pairs.outcome(*pairs.interval(*(costs(*rng.lognormal(size=5)) for _ in "ab"))) for _ in range(2000)]
    assert outcomes.count("tie") / 2000 == pytest.approx(0.95, abs=0.015)


@pytest.mark.parametrize(
    ("ours", "theirs", "outcome"),
    [
        ((10, 100, 1000), (11, 111, 1090), "win"),  # hidden by the spread between instances, unless they are paired
        ((11, 111, 1090), (10, 100, 1000), "loss"),
        ((10, 12, 9), (11, 11, 11), "tie"),
        ((5, 5, 5), (5, 5, 5), "tie"),
        ((0, 0), (0, 0), "tie"),
        ((0, 0), (3, 4), "win"),
        ((1,), (1000,), "tie"),
        ((100, 100, 100), (-3, -3, -3), "win"),  # an early divergence is no lead
        ((-5, -5), (-900, -900), "tie"),
    ],
)
def test_outcomes(ours, theirs, outcome):
    assert pairs.outcome(*pairs.interval(costs(*ours), costs(*theirs))) == outcome


CELLS = {
    **{("p", "A"): [10, 11, 12], ("p", "B"): [20, 22, 25], ("p", "C"): [11, 10, 12]},
    **{("q", "A"): [10, 11, 12], ("q", "B"): [20, 22, 25], ("q", "C"): [5, 5, 6]},
}


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ({"winner": "A", "over": "B"}, [2, 0, 0, "holds"]),
        ({"winner": "B", "over": "A"}, [0, 0, 2, "fails"]),
        ({"winner": "C"}, [1, 1, 0, "tie"]),
        ({"winner": "C", "share": "some"}, [1, 1, 0, "holds"]),
        ({"winner": "A"}, [0, 1, 1, "fails"]),
        ({"winner": "A", "where": {"problem": "p"}}, [0, 1, 0, "tie"]),
        ({"winner": ["A", "B"], "over": "C", "where": {"problem": "p"}, "each": True}, [0, 0, 1, "fails"]),
        ({"winner": "A", "over": "B", "factor": 3}, [0, 0, 2, "fails"]),
        ({"winner": {"problem": "p"}, "per": ["label"], "within": 1.1}, [2, 0, 1, "fails"]),
    ],
)
def test_verdicts_of_claims(claim, expected):
    found = made_up(CELLS, claims=[{"text": "it", **claim}]).claims.set_index("measure")
    assert list(found.index) == ["iterations", "own", "paper"]
    assert list(found.loc["iterations", ["wins", "ties", "losses", "verdict"]]) == expected


PAPER = """
title: Their Table 2
trials: 5
stop: {rule: rse, tol: 1e-6}
solvers:
  rk: {label: RK}
  gtrk: {label: GTRK}
problems:
  - {name: gaussian, m: 200, n: [10, 20], label: "{m}x{n}"}
published: numbers.csv
claims:
  - {text: GTRK beats RK, winner: GTRK, quantity: iterations}
  - {text: A slip of the pen, winner: GTRX}
"""


@pytest.fixture
def refereed(cli):
    Path("review").mkdir()
    Path("review/theirs.yaml").write_text(PAPER)
    Path("review/numbers.csv").write_text("problem,label,quantity,value\n200x10,RK,iterations,1\n")
    return run("review/theirs.yaml", jobs=1).summary.set_index(["problem", "label"])["iterations_median"]


def test_a_referee_gets_verdicts_a_scorecard_and_a_report(cli, refereed):
    rows = [
        "Table 2;;;",
        "Label;Problem;Quantity;Value",
        f"rk;200 × 10;IT;{refereed['200x10', 'RK']:.0f},5",
        "GTRK;200x10;IT;5000",
        "RK;200x20;iterations;>10",
        "GTRK;200x20;IT;--",
        "GRK;200x20;IT;40",
    ]
    Path("review/numbers.csv").write_text("\r\n".join(rows), encoding="utf-16")
    out = cli("experiment=review/theirs.yaml").out
    assert "match no cell, and are not judged: GRK on 200x20." in out
    assert "matches no cells of the run" in out
    assert "could not reproduce: 1 differ" in out
    assert list(load("results/custom/theirs").scorecard["verdict"]) == ["match", "differs", "match"]

    Path("review/numbers.csv").unlink()  # the results hold all that they need
    cli("scorecard")
    cli("report")
    claims = pd.read_parquet("results/claims.parquet")
    assert list(claims) == ["paper", "source", "claim", "measure", "wins", "ties", "losses", "verdict"]
    verdicts = claims.set_index("measure")["verdict"]
    assert (verdicts["iterations"], verdicts["published"]) == ("holds", "fails")
    assert len(pd.read_parquet("results/scorecard.parquet")) == 3
    page = Path("results/report.html").read_text()
    assert page.index("2 match, 1 differs") < page.index("GTRK beats RK")
    assert "grabp" not in page


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("200x10,RK,itrations,5", "line 3: unknown quantity 'itrations'; did you mean 'iterations'"),
        ("200x10,RK,iterations,5", "line 3: iterations of RK on 200x10 is given twice"),
        ("200x20,RK,iterations,-5", "line 3: iterations must be positive"),
        ("200x20,RK,iterations,many", "line 3: 'many' is not a number"),
    ],
)
def test_a_bad_row_is_named_before_anything_runs(cli, row, message):
    Path("theirs.yaml").write_text(PAPER)
    Path("numbers.csv").write_text(f"problem,label,quantity,value\n200x10,RK,iterations,1\n{row}\n")
    assert message in cli("experiment=theirs.yaml", expect=2).err
    assert not Path("results").exists()


def test_a_folder_is_a_paper_like_ours(cli):
    files = {
        "_about.yaml": "title: Their paper\npublished: numbers.csv\nclock: paper\n"
        "claims: [{text: Two rows win, source: [table1, fig1], winner: gtrk, until: {error: 1.0e-3}}]",
        "_protocol.yaml": "trials: 4\nsamples: 30\nsolvers: [rk, gtrk]",
        "table1.yaml": "defaults: [_protocol]\nproblems: [{name: gaussian, m: 100, n: 20}]",
        "fig1.yaml": "defaults: [_protocol]\nproblems: [{name: gaussian, m: 200, n: 20}]\nview: {kind: figure}",
        "numbers.csv": "table,problem,label,quantity,value\ntable1,gaussian 100x20,rk,IT,1\ntable9,a,b,IT,1",
    }
    Path("doe").mkdir()
    for name, text in files.items():
        Path("doe", name).write_text(text)
    out = cli("-m experiment=doe/table1.yaml,doe/fig1.yaml").out
    assert "CPU, paper clock" in out
    assert "match no cell" not in out
    assert Path("results/doe/fig1/figure-own.pdf").exists()
    cli("scorecard")
    claim = pd.read_parquet("results/claims.parquet").iloc[0]
    assert list(claim) == ["doe", "table1,fig1", "Two rows win", "iterations", 2, 0, 0, "holds"]
