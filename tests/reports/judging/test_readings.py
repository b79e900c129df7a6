"""Both readings in the scorecard, the report and the reference, with the causes of what differs."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from kaczbench.reports import load
from kaczbench.reports.judging.readings import Readings
from kaczbench.runners import run
from kaczbench.solvers import InputError
from tests.helpers.papers import write_paper
from tests.helpers.runs import made_up

CAUSE = {"text": "A misprint", "test": "Its time fits a tenth", "cells": {"source": "table2", "problem": "200x5"}}
CLAIMS = [
    {"text": "SKM is far ahead", "winner": "SKM", "factor": 10, "place": "section 4"},
    {"text": "RP wins", "winner": "RP", "cause": {"text": "It reads one row", "test": "By hand", "reading": "fitted"}},
]


@pytest.fixture
def paper(cli):
    """Table 1 has the counts of beta = 50, and Table 2 two that nothing could give."""
    write_paper()
    ran = run("mine/table1.yaml", solver={"beta": 50}, out="authors", jobs=1).summary
    counts = [("table1", cell.problem, cell.label, cell.iterations_median) for cell in ran.itertuples()]
    counts += [("table2", problem, "RP", 10**8) for problem in ("200x5", "200x10")]
    claims = [claim | {"source": "table1", "measures": ["iterations"]} for claim in CLAIMS]
    write_paper(counts, causes=[CAUSE], claims=claims, summary="It is made up.")
    return cli("-m experiment=mine/table1.yaml,mine/table2.yaml").out


def rows(name, *columns):
    return pd.read_csv(f"results/{name}.csv", dtype=str, keep_default_na=False)[list(columns)].to_numpy().tolist()


def test_the_text_alone_and_then_both_side_by_side(cli, paper):
    assert "RP on 200x5: A misprint. Tested: Its time fits a tenth." in paper
    cli("scorecard")
    assert "fitted" not in Path("results/scorecard.md").read_text()
    assert [cause for [cause] in rows("causes", "cause")] == ["unexplained", "A misprint.", "unexplained"]
    assert rows("claims", "cause") == [["unexplained"]] * 2
    assert not Path("results/fitted").exists()
    before = {name: pd.read_parquet(f"results/{name}.parquet") for name in ("scorecard", "claims")}

    cli("experiment=mine/table1.yaml reading=fitted")
    shutil.rmtree("mine")  # results are shown as they were judged
    cli("scorecard")
    for name, frame in before.items():
        pd.testing.assert_frame_equal(pd.read_parquet(f"results/{name}.parquet"), frame)
    assert list(pd.read_parquet("results/fitted/scorecard.parquet")["verdict"]) == ["match"] * 4 + ["differs"] * 2
    assert rows("scorecard", "differs", "fitted: differs") == [["2", "0"], ["2", "2"], ["4", "2"]]
    assert rows("causes", "reading", "cells that differ", "cause") == [
        ["text", "SKM on 200x5, 200x10", "Fitted: SKM samples 50 rows."],
        ["both", "RP on 200x5", "A misprint."],
        ["both", "RP on 200x10", "unexplained"],
    ]
    claims = rows("claims", "claim", "cause")
    assert claims[0][0].startswith("SKM is far ahead (section 4)")
    assert claims[1][0] == "The same, under the fitted reading"
    assert [cause for _, cause in claims] == ["see fitted", "", "unexplained", "[2]"]
    assert "It reads one row. Tested: By hand." in Path("results/claims.md").read_text()
    assert Path("results/scorecard.png").stat().st_size > 20_000

    cli("report")
    page = Path("results/report.html").read_text()
    assert "Following the text, of 6 published counts, 2 agree and 4 differ (1 unexplained)." in page
    assert "Under the fitted reading, of 6 published counts, 4 agree and 2 differ (1 unexplained)." in page
    assert page.index("data:image/png") < page.index("It is made up.") < page.index('<h2 id="runs">')
    assert "mine/table1 [reading=fitted]" in page


def test_a_changed_table_never_stands_in_for_its_fitted_run(cli):
    change = {"text": "t", "reason": "r", "cells": ["table1", "table2"], "fitted_on": "table1", "solver": {"beta": 50}}
    write_paper(fitted=[])
    old = run("mine/table2.yaml", jobs=1)  # from before the change was declared
    write_paper(fitted=[change])
    readings = Readings([old, run("mine/table1.yaml", reading="fitted", jobs=1)])
    assert [[run.name for run in readings.under(reading)] for reading in ("text", "fitted")] == [
        ["mine/table2"],
        ["mine/table1"],
    ]


def test_a_reference_keeps_the_fitted_reading_apart(cli, paper, monkeypatch):
    cli("experiment=mine/table1.yaml reading=fitted")
    monkeypatch.setattr("kaczbench.conf.settings.Experiment.is_built_in", True)
    cli("publish results reference")
    assert [load(f"reference/{tree}mine/table1").reading for tree in ("", "fitted/")] == ["text", "fitted"]
    assert (pd.read_parquet("reference/scorecard.parquet")["verdict"] == "differs").sum() == 4
    assert Path("reference/scorecard.png").exists()
    compared = [line.split() for line in cli("compare results reference").out.splitlines() if "mine/" in line]
    assert [line[-4:] for line in compared] == [["4", "4", "4", "1.00"]] * 3
    Path("results/fitted/mine/table1/table.md").unlink()
    cli("redraw")
    assert "reading=fitted" in Path("results/fitted/mine/table1/table.md").read_text()


@pytest.mark.parametrize(
    ("edit", "message"),
    [({"test": ""}, "the test that showed it"), ({"cells": {"source": "table2", "label": "RK"}}, "label 'RK'")],
)
def test_a_bad_cause_is_refused(cli, edit, message):
    write_paper(causes=[CAUSE | edit])
    with pytest.raises(InputError, match=message):
        run("mine/table2.yaml", dry_run=True)


def test_a_row_without_published_times_is_in_no_ranking():
    times = [
        {"problem": "p", "label": label, "entry": label, "quantity": "cpu", "value": value, "printed": "1", "flag": ""}
        for label, value in (("SKM", 1.0), ("SLSQP", 2.0))
    ]
    results = made_up({("p", "SKM"): [10], ("p", "SLSQP"): [20], ("p", "HiGHS"): [1]}, times)
    assert "Of 1 pairs of times, 1 are in the paper's order" in results.table().notes[-1]
