"""`run` from end to end, and where its results go."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import cloudpickle
import numpy as np
import pandas as pd
import pytest

from kaczbench.reports import load
from kaczbench.runners import run
from tests.helpers.paths import ROOT
from tests.helpers.runs import SMALL, counts
from tests.helpers.sweeps import CELL, GAUSSIAN, SWEEP, executed, start, stored, wait_for


def test_the_netlib_example(cli, data):
    out = cli("solver=grabp_a problem=netlib/share2b").out
    trial = load("results/runs/grabp_a-share2b").trials.iloc[0]
    assert (trial.m, trial.n, trial.status) == (189, 79, "converged")
    assert str(trial.iterations) in out
    assert "results/runs/grabp_a-share2b" in out


def test_counts_depend_on_neither_jobs_nor_order_nor_company(cli):
    cli(f"-m solver=rp,skm,grabp_a {SMALL} trials=4 out=a")
    cli("-m solver=grabp_a,rp problem=gaussian problem.m=300,200 problem.n=10 trials=4 jobs=2 out=b")
    both = pd.concat([counts("a"), counts("b")], axis=1).dropna().to_numpy()
    assert both.shape == (8, 2)
    assert np.array_equal(both[:, 0], both[:, 1])
    assert load("a").trials.groupby("trial")["seed"].nunique().max() == 1
    assert load("a").trials["seed"].nunique() == 4


def test_a_capped_run_is_never_shown_as_solved(cli):
    out = cli(f"solver=rp {SMALL} stop.max_iter=7 out=o").out
    assert ">7 (0/1)" in out
    assert load("o").summary["converged"].item() == 0


def test_a_dry_run_writes_nothing(cli, tmp_path):
    out = cli("experiment=grabp/table1 dry_run=true").out
    assert "48 cells x 10 = 480 trials" in out
    assert "GB" in out
    assert list(tmp_path.iterdir()) == []


def test_two_files_of_one_name_keep_their_results(cli):
    for folder, solver in (("a", "rk"), ("b", "gtrk")):
        Path(folder).mkdir()
        Path(folder, "study.yaml").write_text(f"solvers: [{solver}]\nproblems: [gaussian]")
    for folder in "abab":
        cli(f"experiment={folder}/study.yaml")
    held = {path.name: load(path).summary["label"].item() for path in Path("results/custom").iterdir()}
    assert held == {"study": "rk", "study-2": "gtrk"}


@pytest.mark.slow
def test_two_runs_on_one_folder(cli, expected):
    Path("trap").write_text("wait")
    first = start(f"{SWEEP} jobs=1 out=o")
    wait_for(lambda: len(stored()) >= 3)
    second = start(f"{SWEEP} jobs=1 out=o")
    assert "waiting" in second.stderr.readline()
    Path("trap").unlink()
    assert "16 of 16 trials" in second.communicate(timeout=120)[1]
    first.communicate(timeout=120)
    assert (first.returncode, second.returncode) == (0, 0)
    assert counts("o").equals(expected)


@pytest.mark.slow
def test_a_new_built_in_method_needs_only_its_file(tmp_path):

    for package in ("conf", "problems", "reports", "runners", "solvers"):
        shutil.copytree(ROOT / package, tmp_path / "kaczbench" / package)
    (tmp_path / "kaczbench/solvers/equations/mine.py").write_text(CELL)
    line = ["solver=mine", "problem=gaussian", "problem.n=5", "view.kind=figure", "out=o"]
    subprocess.run([sys.executable, "-c", "from kaczbench.runners.cli import main; main()", *line], check=True)
    assert load("o").trials["status"].item() == "converged"


def test_a_run_leaves_the_process_as_it_found_it():
    def state():
        handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
        registered = cloudpickle.list_registry_pickle_by_value()
        return dict(os.environ), os.getcwd(), list(sys.path), handlers, registered, np.geterr()

    before = state()
    for jobs in (1, 2):
        run(solvers=[executed(CELL)], problems=GAUSSIAN, trials=2, jobs=jobs, fresh=True)
        assert state() == before
