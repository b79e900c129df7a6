"""Stored trials are reused, and only while they are still true."""

import errno
import os
import sys
from pathlib import Path

import numpy as np
import pytest

from kaczbench.reports import load
from kaczbench.runners import run
from tests.helpers.paths import ROOT
from tests.helpers.runs import SMALL, counts
from tests.helpers.sweeps import CELL, GAUSSIAN, SOLVER, SWEEP, executed, start, stored


@pytest.mark.parametrize("room", [5, 17], ids=["among the trials", "among the results"])
def test_a_full_disk(cli, expected, monkeypatch, room):
    write, written = Path.write_bytes, []

    def filling(path, content):
        written.append(path)
        if len(written) > room:
            write(path, content[:10])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(path, content)

    with monkeypatch.context() as disk:
        disk.setattr(Path, "write_bytes", filling)
        assert "No space left" in cli(f"{SWEEP} out=o", expect=1).err
    assert not list(Path("o").rglob("*.partial"))
    assert f"{min(room, 16)} of 16 trials" in cli(f"{SWEEP} out=o").err
    assert counts("o").equals(expected)


def test_only_what_is_new_is_computed(cli):
    cli(f"solver=rp {SMALL} trials=2 out=o")
    before = stored()
    next(iter(before)).write_text('{"status": "conv')
    assert "1 of 6 trials" in cli(f"-m solver=rp,skm {SMALL} trials=3 out=o").err
    assert len(stored()) == 6
    before = stored()
    assert "already stored" not in cli(f"-m solver=rp,skm {SMALL} trials=3 out=o fresh=true").err
    assert stored().keys() == before.keys()
    assert not stored().items() & before.items()


@pytest.mark.parametrize("change", ["solver.delta=0.9", "stop.tol=1e-7", "seed=1", "problem.rhs=tight", "problem.x0=1"])
def test_changed_parameters_reuse_nothing(cli, change):
    cli(f"solver=skm {SMALL} out=o")
    assert "already stored" not in cli(f"solver=skm {SMALL} out=o {change}").err


def test_changed_data_or_user_code_reuses_nothing(cli):
    line = "solver=slow.py problem=file problem.path=A.npy out=o"
    for scale, comment, reused in ((1, "", False), (1, "", True), (2, "", False), (2, "# edited", False)):
        np.save("A.npy", scale * np.eye(3))
        Path("slow.py").write_text(SOLVER + comment)
        assert ("already stored" in cli(line).err) == reused


# RK, whose relaxation from step `after` on is what the expression READ gives.
READER = """
import os, time
from pathlib import Path
import numpy as np
from kaczbench.problems import generator
from kaczbench.solvers import method

def from_module():
    from my_constants import W
    return W

@method(solves="equations")
def mine(A, b, x, rng, *, after=0):
    w = READ
    for k in range(10**9):
        i = rng.integers(len(b))
        x = x + (w if k >= after else 1) * (b[i] - A[i] @ x) / (A[i] @ A[i]) * A[i]
        yield x

@generator
def scaled(rng):
    return rng.standard_normal((60, 5)) * [1, 1, 1, 1, READ]
"""
READS = {
    "module": "from_module()",
    "file": "float(Path('w.txt').read_text())",
    "variable": "float(os.environ['W'])",
}


@pytest.fixture
def put(monkeypatch):
    """Set the value in every place that a method may read it from."""
    monkeypatch.syspath_prepend(Path.cwd())

    def put(w):
        Path("w.txt").write_text(str(w))
        Path("my_constants.py").write_text(f"W = {w}")
        monkeypatch.setenv("W", str(w))
        sys.modules.pop("my_constants", None)

    yield put
    sys.modules.pop("my_constants", None)


@pytest.fixture
def counted(capsys):
    """The counts of a run, and its notices."""

    def counted(**settings):
        trials = run(**{"problems": GAUSSIAN, "trials": 2, "jobs": 1} | settings).trials
        return list(trials["iterations"]), " ".join(capsys.readouterr().err.split())

    return counted


def reader(read="file", name="mine", as_file=False):
    source = READER.replace("READ", READS.get(read, read))
    Path("reader.py").write_text(source)
    return "reader.py" if as_file else executed(f"{source}\nmine = {name}")


@pytest.mark.parametrize("as_file", [False, True])
@pytest.mark.parametrize("name", ["mine", "scaled"])
@pytest.mark.parametrize("read", READS)
def test_what_a_method_or_a_generator_reads_has_changed(put, counted, read, name, as_file):
    code = reader(read, name, as_file)
    grid = {"solvers": [code]} if name == "mine" else {"solvers": ["rk"], "problems": [code], "trials": 1}
    put(1.0)
    first, _ = counted(**grid)
    times = load("results/runs/" + os.listdir("results/runs")[0]).trials["cpu_seconds"]
    assert run(**{"problems": GAUSSIAN, "trials": 2, "jobs": 1} | grid).trials["cpu_seconds"].equals(times)
    put(0.25)
    edited, notices = counted(**grid)
    assert "do not repeat" in notices
    assert first != edited == counted(**grid, fresh=True)[0]


@pytest.mark.slow
def test_workers_see_the_change_too(put, counted):
    grid = {"solvers": [reader("from_module() * float(os.environ['W'])")]}
    put(1.0)
    first, _ = counted(**grid, jobs=2)
    put(0.75)
    assert first != counted(**grid, jobs=2)[0] == counted(**grid, fresh=True)[0]


def test_a_late_change_discards_only_the_cells_that_it_reaches(put, counted):
    grid = {"solver": {"name": reader(), "after": [40, 10**6]}}
    put(1.0)
    counted(**grid)
    put(0.25)
    edited, notices = counted(**grid)
    assert "trials of mine after=40 on gaussian 100x5 do not repeat" in notices
    assert "2 of 4 trials are already stored" in notices
    assert edited == counted(**grid, fresh=True)[0]


def test_trials_of_an_earlier_run_do_not_hide_behind_newer_ones(put, counted):
    grid = {"solvers": [reader()]}
    put(1.0)
    counted(**grid, trials=3)
    put(0.25)
    counted(**grid, trials=1)
    edited, notices = counted(**grid, trials=3)
    assert "1 of 3 trials are already stored" in notices
    assert edited == counted(**grid, trials=3, fresh=True)[0]


def test_of_a_long_trial_only_the_start_is_repeated(put, counted, monkeypatch):
    monkeypatch.setattr("kaczbench.runners.store.REPEAT_SECONDS", 0)
    late, early = ({"solver": {"name": reader(), "after": after}} for after in (40, 0))
    put(1.0)
    counted(**late)
    counted(**early)
    put(0.25)
    assert "2 of 2 trials are already stored" in counted(**late)[1]
    assert "do not repeat" in counted(**early)[1]


def test_a_timeout_stands_only_if_it_happens_again(put, counted):
    slow = READER.replace("w = READ", "w = 1").replace("READ", "1")
    slow = slow.replace("yield x", "time.sleep(float(os.environ['W']))\n        yield x")
    grid = {"solvers": [executed(slow)], "trials": 1, "stop": {"max_seconds": 0.5, "tol": 1e-6}}
    put(0.05)
    counted(**grid)
    assert "1 of 1 trials are already stored" in counted(**grid)[1]
    put(0)
    assert run(**grid, problems=GAUSSIAN).trials["status"].item() == "converged"


def test_a_method_that_ignores_rng_is_never_reused(counted):
    grid = {"solvers": [executed(CELL.replace("rng.integers(m)", "np.random.default_rng().integers(m)"))]}
    counted(**grid)
    notices = counted(**grid)[1]
    assert "elsewhere than rng" in notices
    assert "already stored" not in notices


def test_a_module_that_a_file_imports_is_part_of_its_key(put, counted):
    """The edit lies beyond any step that is taken, so no repeat could show it."""
    source = "import my_constants\n" + READER.replace("READ", "my_constants.W")
    Path("reader.py").write_text(source)
    grid = {"solver": {"name": "reader.py", "after": 10**6}}
    put(1.0)
    counted(**grid)
    sys.modules["my_constants"].W = 0.25
    assert "already stored" not in counted(**grid)[1]


@pytest.mark.parametrize("example", ["heavy_ball.py", "heavy_ball_compiled.py"])
def test_another_process_reuses_a_user_s_trials(cli, example):
    line = f"solver={ROOT / 'examples' / example} {SMALL} trials=2 jobs=1"
    cli(line)
    assert "2 of 2 trials are already stored" in start(line).communicate(timeout=120)[1]
