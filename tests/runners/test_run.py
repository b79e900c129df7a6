"""`run` as a Python user meets it, and experiment files."""

import io
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from kaczbench import problems
from kaczbench.problems import System, generator
from kaczbench.reports import load
from kaczbench.runners import run
from kaczbench.runners.fingerprint import Fingerprint
from kaczbench.solvers import InputError, method
from tests.helpers.paths import ROOT
from tests.helpers.runs import SMALL, counts

GAUSSIAN = [{"name": "gaussian", "m": 100, "n": 5}]
CELL = """
import numpy as np
from kaczbench.solvers import method

RELAX = np.array([1.0])

class Row:
    def pick(self, rng, m):
        return rng.integers(m)

def step(a, target, x):
    return RELAX[0] * (target - a @ x) / (a @ a) * a

@method(solves="equations")
def mine(A, b, x, rng, *, delta=1.0):
    while True:
        i = Row().pick(rng, len(b))
        x = x + delta * step(A[i], b[i], x)
        yield x
"""


def executed(source):
    """As a notebook runs a cell: in a namespace that no file holds."""
    namespace = {"__name__": "__main__"}
    exec(source, namespace)
    return namespace["mine"]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_python_yaml_and_the_command_line_are_one_experiment(cli):
    results = run(solvers=["rk", "gtrk"], problems=[{"name": "gaussian", "m": 200, "n": 10}], trials=2, jobs=1)
    cli(f"-m solver=rk,gtrk {SMALL} trials=2 out=line")
    for name, solvers in {"list": "[rk, gtrk]", "bare": "\n  rk:\n  gtrk:\n  rek: null"}.items():
        Path(f"{name}.yaml").write_text(f"trials: 2\nproblems: [{{name: gaussian, m: 200, n: 10}}]\nsolvers: {solvers}")
        cli(f"experiment={name}.yaml out={name}")
    assert all(counts(folder).equals(counts(results.folder)) for folder in ("line", "list", "bare"))
    stored = load(results.folder)
    assert stored.run == results.run
    pd.testing.assert_frame_equal(stored.summary, results.summary)


def test_keywords_change_a_built_in_experiment():
    results = run("trgs/table1", trials=1, solvers=["rk"], problem={"m": np.array([1000])}, out=Path("o"), jobs=1)
    assert list(results.summary["label"]) == ["RK"]
    assert list(results.scorecard["published"]) == [2742]
    assert not results.follows_protocol
    with pytest.raises(InputError, match="did you mean 'trials'"):
        run("trgs/table1", trails=1)


def test_objects_run_in_workers_as_they_do_here():
    @generator
    def ones(rng, *, n=3):
        return np.eye(n) + 1

    system = problems.load("gaussian", m=50, n=4, rhs="consistent")
    grid = {"solvers": {"rk": {}, "mine": {"name": executed(CELL)}}, "problems": [system, ones, system.A], "trials": 2}
    here, there = run(**grid, jobs=1, out="here"), run(**grid, jobs=2, out="there")
    assert here.summary["problem"].nunique() == 3
    assert set(there.trials["status"]) == {"converged"}
    assert counts("here").equals(counts("there"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x + delta", "x + 0.5 * delta"),
        ("delta=1.0", "delta=0.5"),
        ("RELAX[0] *", "RELAX[0] / 2 *"),
        ("array([1.0])", "array([0.5])"),
        ("rng.integers(m)", "rng.integers(m // 2)"),
    ],
)
def test_an_edit_never_reuses_trials(capsys, old, new):
    first = run(solver=executed(CELL), problems=GAUSSIAN, jobs=1)
    run(solver=executed("\n\n" + CELL), problems=GAUSSIAN, jobs=1)
    assert "already stored" in capsys.readouterr().err
    edited = run(solver=executed(CELL.replace(old, new)), problems=GAUSSIAN, jobs=1)
    assert "already stored" not in capsys.readouterr().err
    assert edited.trials["iterations"].item() != first.trials["iterations"].item()


def test_an_edit_to_an_imported_helper_changes_the_fingerprint(monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    digests = set()
    for body in ("1", "2 + 0"):
        Path("my_helpers.py").write_text(f"def size():\n    return {body}")
        monkeypatch.delitem(sys.modules, "my_helpers", raising=False)
        digests.add(Fingerprint(executed("import my_helpers\nmine = lambda: my_helpers.size()")).digest)
    assert len(digests) == 2


def test_methods_of_one_name_and_systems_of_one_shape_stay_apart():
    def relaxed(delta):
        return executed(CELL.replace("[1.0]", f"[{delta}]"))

    systems = [System(np.eye(2), [1, k], "equations") for k in (2, 3)]
    results = run(solvers={"a": relaxed(1.0), "b": relaxed(0.5)}, problems=systems, jobs=1)
    assert len(results.summary) == 4
    assert sorted(results.solutions["x"].map(lambda x: round(x[1]))) == [2, 2, 3, 3]


def test_what_cannot_run_is_named():
    lock = threading.Lock()

    @method(solves="equations")
    def locking(A, b, x, rng):
        with lock:
            raise ZeroDivisionError("on purpose")
        yield x

    with pytest.raises(InputError, match="locking uses something that cannot be sent to a worker"):
        run(solver=locking, problems=GAUSSIAN, jobs=2)
    with pytest.warns(RuntimeWarning, match="locking on gaussian 100x5: ZeroDivisionError"):
        assert run(solver=locking, problems=GAUSSIAN, jobs=1).trials["status"].item() == "error"
    with pytest.raises(InputError, match="decorate it with @method"):
        run(solver=locking.setup, problems=GAUSSIAN)


def test_two_files_of_one_name_keep_their_results(cli):
    for folder, solver in (("a", "rk"), ("b", "gtrk")):
        Path(folder).mkdir()
        Path(folder, "study.yaml").write_text(f"solvers: [{solver}]\nproblems: [gaussian]")
    for folder in "abab":
        cli(f"experiment={folder}/study.yaml")
    held = {path.name: load(path).summary["label"].item() for path in Path("results/custom").iterdir()}
    assert held == {"study": "rk", "study-2": "gtrk"}


def test_a_greek_label_prints_in_a_legacy_code_page(cli, monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", stream)
    cli(f"solver=rp {SMALL} solver.label=RP(θ) out=o")
    stream.seek(0)
    assert "RP(theta)" in stream.read()
    assert "RP(θ)" in Path("o/table.md").read_text("utf-8")


def test_a_new_built_in_method_needs_only_its_file(tmp_path):
    import shutil

    for package in ("conf", "problems", "reports", "runners", "solvers"):
        shutil.copytree(ROOT / package, tmp_path / "kaczbench" / package)
    (tmp_path / "kaczbench/solvers/equations/mine.py").write_text(CELL)
    line = ["solver=mine", "problem=gaussian", "problem.n=5", "view.kind=figure", "out=o"]
    subprocess.run([sys.executable, "-c", "from kaczbench.runners.cli import main; main()", *line], check=True)
    assert load("o").trials["status"].item() == "converged"


def test_a_family_s_own_noise_reaches_no_other(capsys):
    shared = {"name": "tomography", "pixels": 4, "rays": 5, "spacing": 20, "noise": 0.1}
    results = run(solver="rk", each_problem=shared, problems=[{}, *GAUSSIAN], stop={"max_iter": 500}, jobs=1)
    assert list(results.trials["status"]) == ["max_iter", "converged"]
