"""What was written for, or stored by, an earlier release."""

import json
import runpy
import shutil
from pathlib import Path

import pandas as pd
import pytest

from kaczbench.reports import load
from tests.helpers.paths import ROOT

# Each release made its own expected.txt and stored/.
FIRST, SECOND = ROOT / "tests/release1", ROOT / "tests/release2"
GROWN = ("view", "backend")  # they have more keys now


@pytest.mark.parametrize("release", [FIRST, SECOND], ids=["first", "second"])
def test_a_program_and_an_experiment_run_unchanged(cli, capsys, monkeypatch, release):
    shutil.copytree(release, Path.cwd(), dirs_exist_ok=True)
    shutil.copytree("stored", "results/custom/experiment")
    monkeypatch.syspath_prepend(Path.cwd())
    cli("experiment=experiment.yaml")
    assert [path.name for path in Path("results/custom").iterdir()] == ["experiment"]
    runpy.run_path("program.py")
    assert capsys.readouterr().out == Path("expected.txt").read_text()


@pytest.mark.parametrize(
    ("version", "folder"),
    [(1, ROOT / "tests/format1"), (1, FIRST / "stored"), (2, SECOND / "stored")],
    ids=["table of 1", "figure of 1", "table of 2"],
)
def test_stored_results_open_whole(cli, version, folder):
    results = load(folder)
    for path in folder.glob("*.parquet"):
        stored = pd.read_parquet(path)
        pd.testing.assert_frame_equal(getattr(results, path.stem)[stored.columns], stored)
    written = json.loads((folder / "run.json").read_text())
    assert written["format_version"] == version
    assert all(results.config[key] == value for key, value in written["config"].items() if key not in GROWN)
    assert results.trials["passes"].isna().all() == (version == 1)
    assert results.under("paper").summary["cpu_median"].gt(results.summary["cpu_median"]).all()

    shutil.copytree(folder, "results/copy")
    for command in ("redraw", "scorecard", "report"):
        cli(command)
    assert all(path.read_bytes() == Path("results/copy", path.name).read_bytes() for path in folder.iterdir())


def test_a_table_of_version_1_keeps_its_paper():
    table = load(ROOT / "tests/format1").table()
    assert ["", "paper IT", "2742"] in table.rows
    assert ["", "paper", "18.90"] in table.rows
