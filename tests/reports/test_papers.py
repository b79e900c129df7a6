"""The transcription, the verdicts, and every experiment."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from kaczbench.conf.files import CONF, built_in
from kaczbench.conf.papers import Claim
from kaczbench.problems.support.errors import InputError
from kaczbench.reports import load
from kaczbench.reports.judging.cases import cases
from kaczbench.reports.judging.verdicts import count_verdict, property_verdict
from kaczbench.reports.summary import summarise
from kaczbench.runners import collect
from kaczbench.runners.grid.product import grid
from kaczbench.runners.settings.keywords import from_keywords

PAPERS = ("grabp", "rmr", "trgs", "skm", "gskm")
EXPERIMENTS = built_in("experiment")
TABLES, FIGURES = ([n for n in EXPERIMENTS if kind in n and n.startswith(PAPERS)] for kind in ("/table", "/fig"))
NUMBERS = pd.concat(
    pd.read_csv(CONF / f"experiment/{paper}/published.csv", keep_default_na=False).assign(paper=paper)
    for paper in PAPERS
)
COUNTS = NUMBERS.query("quantity == 'iterations'")


@cache
def planned(name):
    """The experiment, and its cells as the summary would describe them."""
    experiment = from_keywords(name, {})
    cells = grid(experiment)
    return experiment, cells, pd.DataFrame([collect.described(cell) for cell in cells if cell.solver])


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


def trials(*outcomes):
    """A count, or a negative one for a trial that was capped there."""
    return pd.DataFrame(
        {"iterations": np.abs(outcomes), "status": ["converged" if k > 0 else "max_iter" for k in outcomes]}
    )


@pytest.mark.parametrize(
    ("outcomes", "published", "capped", "statistic", "verdict"),
    [
        ((80, 80, 80), 100, False, "median", "match"),
        ((125, 125, 125), 100, False, "median", "match"),
        ((79, 79, 79), 100, False, "median", "differs"),
        ((126, 126, 126), 100, False, "median", "differs"),
        ((99, 200, 300), 100, False, "median", "within spread"),
        ((100, 100, 400), 100, False, "median", "match"),
        ((100, 100, 400), 100, False, "mean", "within spread"),
        ((-100, -100, -100), 100, False, "median", "differs"),
        ((-100, -100, 50), 100, True, "median", "match"),
        ((500, 900, 50), 100, True, "mean", "match"),
        ((90, 95, 500), 100, True, "median", "within spread"),
        ((90, 95, 99), 100, True, "median", "differs"),
        ((-50, -50, -50), 100, True, "median", "differs"),
    ],
)
def test_verdicts(outcomes, published, capped, statistic, verdict):
    assert count_verdict(trials(*outcomes), published, capped, statistic)["verdict"] == verdict


@pytest.mark.parametrize(
    ("values", "printed", "verdict"),
    [
        ([0.0926], "0.09", "match"),
        ([3.22], "3.2014", "differs"),
        ([1e15], "8.0481e+15", "match"),
        ([17, 19], "18.90", "match"),
        ([2403], "2402", "differs"),
    ],
)
def test_property_verdicts(values, printed, verdict):
    assert property_verdict(np.array(values, float), printed) == verdict


def test_an_early_divergence_does_not_lower_the_median(cli):
    cli("solver=rp problem=gaussian trials=3 out=o")
    ran = load("o").trials.assign(iterations=[5, 100, 200], status=["diverged", "converged", "converged"])
    assert summarise(ran)[0]["iterations_median"] == 200


@pytest.mark.parametrize("paper", PAPERS)
def test_every_claim_has_cases_in_each_of_its_sources(paper):
    claims = {repr(c): c for name in EXPERIMENTS if name.startswith(f"{paper}/") for c in planned(name)[0].claims}
    assert claims
    for claim in claims.values():
        found = cases(claim, {source: planned(f"{paper}/{source}")[2] for source in claim.sources})
        assert {key[0] for case in found for key in case.winners + case.rivals} == set(claim.sources), claim.text


def test_every_figure_that_compares_costs_has_a_claim():
    without = {name for name in FIGURES if not planned(name)[0].claims}
    assert without == {"trgs/fig1", "trgs/fig6", "skm/fig17", *(f"gskm/fig{k}" for k in range(1, 5))}
    assert len(FIGURES) - len(without) == 33


def test_an_order_sets_each_value_against_the_next():
    claim = Claim(text="Fewer blocks win", order={"blocks": [2, 5, "norm"]}, where={"w": 1})
    found = cases(claim, {"fig1": planned("grabp/fig1")[2]})
    blocks = [[label.split("blocks=")[1] for _, _, label in case.winners + case.rivals] for case in found]
    assert blocks == [["2", "5"], ["5", "norm"]]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "needs a winner"),
        ({"winner": "RK", "order": {"t": [1, 2]}}, "in place of winner"),
        ({"order": {"t": [1]}}, "two or more values"),
        ({"order": {"t": [1, 2], "m": [1, 2]}}, "of one variable"),
    ],
)
def test_a_claim_has_either_a_winner_or_one_order(keys, message):
    with pytest.raises(InputError, match=message):
        Claim(text="It wins", **keys)


@pytest.mark.parametrize("name", EXPERIMENTS)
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
