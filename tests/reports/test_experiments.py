"""The built-in experiments, and the transcription of their papers' numbers."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from kaczbench.conf.files import CONF
from kaczbench.reports import load
from kaczbench.reports.judging.cases import cases
from tests.helpers.experiments import EXPERIMENTS, FIGURES, PAPERS, TABLES, planned

NUMBERS = pd.concat(
    pd.read_csv(CONF / f"experiment/{paper}/published.csv", keep_default_na=False).assign(paper=paper)
    for paper in PAPERS
)
COUNTS = NUMBERS.query("quantity == 'iterations'")


def test_every_table_and_figure_has_a_config():
    tables = {"grabp": range(1, 8), "rmr": range(1, 12), "trgs": range(1, 10), "skm": [1], "gskm": [3]}
    figures = {"grabp": (1, 2), "rmr": (1, 2, 3), "trgs": range(1, 9), "skm": range(4, 18), "gskm": range(1, 14)}
    assert set(TABLES) == {f"{paper}/table{k}" for paper in tables for k in tables[paper]}
    assert set(FIGURES) == {f"{paper}/fig{k}" for paper in figures for k in figures[paper]}


def test_the_transcription():
    assert COUNTS.groupby("paper").size().to_dict() == {"grabp": 280, "rmr": 324, "trgs": 220}
    assert not NUMBERS.duplicated(["paper", "table", "problem", "label", "quantity"]).any()
    assert (NUMBERS["value"] > 0).all()
    assert COUNTS.query("flag == 'cap'").groupby("paper").size().to_dict() == {"grabp": 13, "rmr": 3, "trgs": 13}
    assert COUNTS.query("flag == 'misprint'")[["problem", "label", "value"]].values.tolist() == [
        ["ash958", "SKM", 24383]
    ]
    assert {1775, 2650, 8376} <= set(COUNTS.query("flag == 'scan'")["value"])
    assert (COUNTS.query("flag != ''")["note"] != "").all()


@pytest.mark.parametrize("name", TABLES)
def test_every_published_count_has_its_cell(name):
    _, cells, _ = planned(name)
    printed = NUMBERS[NUMBERS["paper"] + "/" + NUMBERS["table"] == name]
    assert set(printed["problem"]) == {c.problem.label for c in cells}
    if len(counts := printed.query("quantity == 'iterations'")):
        assert set(zip(counts["problem"], counts["label"], strict=True)) == {
            (c.problem.label, c.solver.label) for c in cells if c.solver
        }


def test_every_figure_that_compares_costs_has_a_claim():
    without = {name for name in FIGURES if not planned(name)[0].claims}
    assert without == {"trgs/fig1", "trgs/fig6", "skm/fig17", *(f"gskm/fig{k}" for k in range(1, 5))}
    assert len(FIGURES) - len(without) == 33


@pytest.mark.parametrize("name", [*TABLES, *FIGURES])
def test_every_claim_has_its_place_in_the_paper_and_cases_in_the_grid(name):
    experiment, _, summary = planned(name)
    for claim in experiment.claims:
        assert claim.place, claim.text
        assert len(claim.sources) > 1 or cases(claim, {experiment.name: summary}), claim.text


def test_skm_meets_each_stand_in_for_fmincon_once_on_each_lp():
    experiment, _, summary = planned("skm/table1")
    [claim] = experiment.claims
    pairs = [(winner[2], rival[2]) for [winner], [rival] in cases(claim, {"table1": summary})]
    assert sorted(pairs) == [("SKM", "SLSQP")] * 10 + [("SKM", "trust-constr")] * 10


# One experiment for each kind of plot, table and problem. The others are alike, and run with the slow tests.
KINDS = {
    *("grabp/table1", "grabp/table6", "rmr/table5", "rmr/table6", "rmr/table11", "trgs/table4", "skm/table1"),
    *("rmr/fig1", "trgs/fig1", "trgs/fig6", "trgs/fig8", "skm/fig4", "skm/fig17", "gskm/fig1", "gskm/fig3"),
    *("survey/table1", "standard/equations", "standard/sparse", "leaderboard/least_squares"),
}


@pytest.mark.parametrize("name", [pytest.param(n, marks=[pytest.mark.slow] * (n not in KINDS)) for n in EXPERIMENTS])
def test_every_experiment_at_quick_scale(cli, name, request):
    if any(f"{collection}/" in str(planned(name)[0].problems) for collection in ("netlib", "suitesparse", "svm")):
        request.getfixturevalue("data")
    assert "scale=quick" in cli(f"experiment={name} scale=quick trials=1").out
    results, folder = load(f"results/{name}"), Path("results", name)
    assert results.scorecard.empty
    assert np.isfinite(results.trials["cpu_seconds"]).all()
    if name in FIGURES:
        assert (folder / "figure.png").stat().st_size > 20_000
        assert b"/Subtype /Type3" not in (folder / "figure.pdf").read_bytes()
    else:
        assert all("scale=quick" in (folder / f"table.{suffix}").read_text() for suffix in ("md", "csv", "tex"))


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ("experiment=grabp/table3 problems=[{m:1000,n:100}] solvers.paskm=null", 7),
        ("experiment=rmr/table3 problems=[{m:1000,n:100}] ~solvers.paskm1 ~solvers.paskm2", 4),
        ("experiment=trgs/table1 problems.0.m=[2000,3000]", 10),
    ],
)
def test_small_full_size_cells_match_the_published_counts(cli, line, cells):
    cli(f"{line} out=o")
    assert list(load("o").scorecard["verdict"]) == ["match"] * cells
