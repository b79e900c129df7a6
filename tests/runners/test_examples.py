"""The examples, the notebooks and the tutorial, and an installed kaczbench."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from kaczbench.reports import load
from tests.helpers.paths import ROOT
from tests.helpers.runs import SMALL

EXAMPLE = (ROOT / "examples/heavy_ball.py").read_text()


@pytest.fixture(autouse=True)
def examples(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")


def test_a_user_s_method_joins_a_table_on_equal_terms(cli):
    out = cli("experiment=rmr/table3 scale=quick solver=examples/heavy_ball_compiled.py solver.momentum=0").out
    trials = load("results/rmr/table3").trials
    ours, skm = (trials[trials["label"] == label] for label in ("heavy_ball_compiled", "SKM"))
    assert list(ours["iterations"]) == list(skm["iterations"])  # the same instances, draws, delta and rule
    assert "not comparable" not in out


def test_uncompiled_times_are_marked(cli):
    out = cli(f"solver=examples/heavy_ball.py {SMALL} out=o").out
    assert "not comparable" in out
    assert "| CPU | ~" in Path("o/table.md").read_text()


def test_a_user_s_method_joins_a_figure(cli):
    cli("experiment=skm/fig5 scale=quick problem.m=500 problem.n=50 solver=examples/heavy_ball.py out=o")
    assert {"SKM", "heavy_ball"} == set(load("o").summary["series"])
    assert "not comparable" in Path("o/figure.txt").read_text()


def test_a_user_s_experiment_with_a_user_s_generator(cli):
    cli("experiment=examples/momentum.yaml trials=1")
    summary = load("results/custom/momentum").summary
    assert len(summary) == summary["converged"].sum() == 24
    assert Path("results/custom/momentum/figure.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("problem", "rhs"),
    [("examples/ball.py", None), ("wedge", None), ("file problem.path=own.npz", None), ("udv", "tight")],
)
def test_an_added_problem_takes_the_paper_s_right_hand_side_only_if_it_has_none(cli, problem, rhs):
    np.savez("own.npz", A=np.eye(3), b=-np.ones(3))
    cli(f"experiment=rmr/table5 scale=quick trials=1 problem={problem} out=o")
    added = load("o").summary.iloc[-1]
    assert json.loads(added["problem_params"])["rhs"] == rhs
    assert "generated" not in added["notes"]


def test_an_error_in_a_user_s_file_names_its_line(cli):
    Path("faulty.py").write_text(EXAMPLE.replace("yield x", "yield undefined"))
    line = EXAMPLE[: EXAMPLE.index("yield x")].count("\n") + 1
    assert f"(faulty.py, line {line})" in cli(f"solver=faulty.py {SMALL}", expect=1).err


def test_a_kernel_that_does_not_compile_names_its_line(cli):
    source = (ROOT / "examples/heavy_ball_compiled.py").read_text()
    Path("faulty.py").write_text(source.replace("s.norms[i]", "s.nroms[i]"))
    line = source[: source.index("s.norms[i]")].count("\n") + 1
    assert f"faulty.py, line {line}: Unknown attribute 'nroms'" in cli(f"solver=faulty.py {SMALL}", expect=1).err


def test_a_wheel_runs_outside_the_checkout(tmp_path):
    """The checkout's own installation is out of reach: -S skips the file that points to it."""
    shutil.copytree(
        ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "results", "data", "build", "*.egg-info")
    )
    install = ["install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", "site", "./source"]
    subprocess.run([sys.executable, "-m", "pip", *install], cwd=tmp_path, check=True)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])}
    for line in (
        "experiment=grabp/table1 solvers={grabp_c:null,gskm:null,paskm:null} trials=1 "
        "problem.n=20 jobs=1 solver=examples/heavy_ball.py",
        "report",
    ):
        subprocess.run(
            [sys.executable, "-S", "site/bin/kaczbench", *line.split()], cwd=tmp_path, env=environment, check=True
        )
    assert "heavy_ball" in (tmp_path / "results/report.html").read_text()
    assert (tmp_path / "site/kaczbench/py.typed").exists()
    code = "import kaczbench as kb; assert 'site' in kb.__file__ and 'Song2024' in kb.describe('rmr')"
    subprocess.run([sys.executable, "-S", "-c", code], cwd=tmp_path, env=environment, check=True)


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.name)
def test_notebooks_run_and_are_stored_without_output(path, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]))
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    assert any("image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", []))


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.DOTALL)
    assert len(blocks[0][1].splitlines()) <= 15
    exec("\n".join(text for language, text in blocks if language == "python"), {"__name__": "__main__"})
    assert "speed-up" in Path("table.tex").read_text()
    if not shutil.which("pdflatex"):
        pytest.skip("the Python ran, but there is no pdflatex")
    Path("section.tex").write_text(dict(blocks)["latex"])
    for _ in range(2):
        log = subprocess.run(["pdflatex", "-halt-on-error", "section.tex"], check=True, capture_output=True).stdout
    assert b"Output written on section.pdf" in log
    assert not re.search(b"undefined|Overfull", log)
