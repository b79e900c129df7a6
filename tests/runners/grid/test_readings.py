"""The fitted reading of a user's paper."""

from pathlib import Path

import pytest

from kaczbench.reports import load
from kaczbench.runners import run
from kaczbench.solvers import InputError, method
from tests.helpers.papers import CHANGE, TABLE, write_paper
from tests.helpers.runs import counts


def test_it_runs_the_declared_settings_in_its_own_folder_and_shares_the_other_cells(cli):
    write_paper()
    assert "reading=fitted would change this: SKM samples 50 rows." in cli("experiment=mine/table1.yaml").out
    said = cli("experiment=mine/table1.yaml reading=fitted")
    assert "20 of 40 trials are already stored" in said.err
    assert "Fitted on table1 (200x5). It then predicted table1 (200x10)." in said.out
    cli("experiment=mine/table1.yaml solver.beta=50 out=by_hand")
    assert counts("results/fitted/mine/table1").equals(counts("by_hand"))
    assert not counts("results/mine/table1").equals(counts("by_hand"))
    folder = Path("results/fitted/mine/table1")
    assert "fitted" in (folder / "table.md").read_text().splitlines()[0]
    assert (folder / "table.csv").read_text().startswith("fitted,")
    assert "(fitted reading)}" in (folder / "table.tex").read_text()
    assert "reading=fitted" in load(folder).figure().get_suptitle()


def test_an_experiment_that_it_leaves_alone_has_one_folder(cli):
    write_paper()
    cli("-m experiment=mine/table1.yaml,mine/table2.yaml reading=text,fitted")
    folders = {path.parent.as_posix() for path in Path("results").rglob("run.json")}
    assert folders == {"results/mine/table1", "results/mine/table2", "results/fitted/mine/table1"}
    assert load("results/mine/table2").reading == "text"


def test_a_changed_problem_keeps_its_label_and_seeds_and_disturbs_no_other():
    write_paper(fitted=[CHANGE | {"cells": {"source": "table1", "problem": "*x5"}, "solver": {}, "problem": {"n": 6}}])
    text, fitted = (run("mine/table1.yaml", reading=reading, jobs=1).trials for reading in ("text", "fitted"))
    assert text[["problem", "label", "seed"]].equals(fitted[["problem", "label", "seed"]])
    assert list(fitted["n"].unique()) == [6, 10]
    assert list(text["cpu_seconds"] == fitted["cpu_seconds"]) == list(text["n"] == 10)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"reason": " "}, "needs a value for 'reason'"),
        ({"fitted_on": []}, "needs a value for 'fitted_on'"),
        ({"solver": {}}, "needs settings"),
        ({"solver": {"beta": 2}}, "changes nothing in table1"),
        ({"solver": {"betta": 5}}, "solver parameter 'betta'"),
        ({"solver": {"beta": [5, 6]}}, "beta must be"),
        ({"problem": {"x0": 1}}, "give no label"),
        ({"cells": {"label": "SKM"}}, "needs a source"),
        ({"cells": {"source": "table1", "label": ["SKM", "GSKM"]}}, "label 'GSKM'"),
        ({"fitted_on": {"source": "table1", "problem": "200x7"}}, "problem '200x7'"),
        ({"predicted": "table3"}, "experiment 'table3'"),
    ],
)
def test_a_bad_change_is_refused(edit, message):
    write_paper(fitted=[CHANGE | edit])
    with pytest.raises(InputError, match=message):
        run("mine/table1.yaml", dry_run=True)


def test_settings_from_outside_are_never_overruled_in_silence(cli):
    write_paper()
    line = "experiment=mine/table1.yaml reading=fitted dry_run=true"
    assert "sets beta, and so does solver.beta=7" in cli(f"{line} solver.beta=7", expect=2).err
    assert "changes no cell of this run" in cli(f"{line} solvers.skm=null").err


def test_a_method_may_have_a_parameter_called_reading():
    @method(solves="inequalities")
    def mine(A, b, x, rng, *, reading: float = 1.0):
        while True:
            x -= reading * A.T @ (A @ x - b).clip(0) / (A**2).sum()
            yield x

    change = {"text": "Longer steps", "reason": "A test", "fitted_on": {"label": "mine"}, "solver": {"reading": 1.5}}
    settings = {"problems": TABLE["problems"], "stop": {"max_iter": 5}, "fitted": [change], "jobs": 1}
    for reading, value in (("text", 0.5), ("fitted", 1.5)):
        results = run(solver={"name": mine, "reading": 0.5}, reading=reading, **settings)
        assert set(results.summary["params"]) == {f'{{"reading": {value}}}'}
