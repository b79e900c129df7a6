"""A user's paper as data: its published numbers, and what becomes of them."""

from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from kaczbench.reports import load
from kaczbench.reports.judging import published
from kaczbench.runners import run
from kaczbench.solvers import InputError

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
    assert page.index("2 agree and 1 differs") < page.index("GTRK beats RK")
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


def numbers(folder, text):
    (folder / "p.csv").write_text(text, encoding="utf-8")
    experiment = SimpleNamespace(published=str(folder / "p.csv"), scale="paper", about=None)
    return [row["value"] for row in published.read(experiment)]


@pytest.mark.parametrize("after", ["note", "flag", "table", "page", "", ",note", "flag,note", "source,page,note"])
@pytest.mark.parametrize(
    "number",
    [
        "2,742",
        "2, 742",
        ">10,000",
        "1,234,567",
        "1,234.5",
        "2,742*",
        "0,53",
        "0,53 s",
        "1.234,5",
        "1 234,5",
        "1,5e-3",
        "1,5×10^3",
    ],
)
def test_a_number_that_a_comma_has_split_is_refused(tmp_path, after, number):
    with pytest.raises(InputError, match=r"line 3.*comma"):
        numbers(tmp_path, f"problem,label,quantity,value,{after}\nP,A,cpu,7.5\nP,B,cpu,{number}\n")


@pytest.mark.parametrize(
    "text",
    [
        "problem,label,quantity,value,note\nP,A,IT,2,742",
        "problem,label,quantity,value,time\nP,A,cpu,1,5\nP,B,cpu,2,25",
        "value,problem,label,quantity,note\n2,742,P,A,IT",
        "problem,quantity,value,label\nP,m,2,742,",
    ],
)
def test_so_it_is_in_every_row_and_before_any_column(tmp_path, text):
    with pytest.raises(InputError, match="line 2: .* its comma has split"):
        numbers(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ('problem,label,quantity,value,note\nP,A,IT,"2",742', [2]),
        ('problem,label,quantity,value,note\nP,A,IT,2,"742"', [2]),
        ("problem,label,quantity,value,note\nP,A,IT,2742,10 trials", [2742]),
        ("problem,label,quantity,value,flag,note\nP,A,IT,2,,742", [2]),
        ("problem;label;quantity;value;note\nP;A;IT;2;742", [2]),
        ("problem,label,quantity,value,page\nP,A,IT,60,12\nP,A,cpu,0.5,12", [60, 0.5]),
        ("label,quantity,value,problem\nA,IT,60,500", [60]),
    ],
)
def test_a_number_in_the_next_column_is_its_own(tmp_path, text, values):
    assert numbers(tmp_path, text) == values
