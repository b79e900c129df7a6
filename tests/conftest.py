import os
import shlex
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

os.environ["KACZBENCH_OFFLINE"] = "1"

ROOT = Path(__file__).parent.parent
COMMAND = str(Path(sys.executable).with_name("kaczbench"))


@pytest.fixture(scope="session")
def shelf():
    from kaczbench.problems.datasets.shelf import Shelf

    return Shelf()


@pytest.fixture(scope="session")
def data(shelf):
    """The folder of real data. Tests that need it are skipped without it."""
    found = shelf.find("suitesparse/LPnetlib")
    if found is None:
        pytest.skip("no data folder; see docs/problems.md")
    return found.parent.parent


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run the command in this process, in an empty folder, on one job unless told otherwise."""
    from kaczbench.runners.cli import main

    monkeypatch.chdir(tmp_path)

    def run(line, expect=0):
        arguments = shlex.split(line)
        if "=" in line and "jobs=" not in line and not arguments[0].isalpha():
            arguments.append("jobs=1")
        with pytest.raises(SystemExit) as end:
            main(arguments)
        out, err = capsys.readouterr()
        assert end.value.code == expect, out + err
        return SimpleNamespace(out=out, err=err)

    return run


def made_up(counts, published=(), **settings):
    """Results with these counts by (problem, label). A negative one was capped, and an iteration takes 1 ms."""
    from kaczbench.reports import Results
    from kaczbench.runners.settings.keywords import from_keywords

    trials = [
        {"problem": problem, "label": label, "series": label, "solver": label.lower(), "trial": trial}
        | {"params": "{}", "problem_params": "{}", "kind": "equations", "rule": "rse", "tol": 1e-6}
        | {"status": "converged" if count > 0 else "max_iter", "iterations": abs(count), "compiled": True}
        | {"cpu_seconds": abs(count) / 1e3, "own_seconds": abs(count) / 1e3, "test_seconds": 0.0, "exact": True}
        for (problem, label), own in counts.items()
        for trial, count in enumerate(own)
    ]
    config = from_keywords(None, {"trials": max(map(len, counts.values())), **settings}).stored()
    return Results.of(
        {"config": config | {"name": "made-up"}, "guests": []}, {"trials": trials, "published": published}
    )
