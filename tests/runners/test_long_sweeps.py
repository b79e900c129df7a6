"""A sweep survives what can happen to it, and reuses only what is still true."""

import errno
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from kaczbench.reports import load
from tests.helpers.paths import COMMAND, ROOT
from tests.helpers.runs import SMALL, counts

# RP in NumPy. The file `trap`, if there is one, says what happens to trials once three are stored.
SOLVER = """
import os, signal, time
from pathlib import Path
from kaczbench.solvers import method

@method()
def slow(A, b, x, rng):
    trap = Path(os.environ.get("TRAP", "trap"))
    while trap.exists() and len(list(trap.parent.glob("o/.trials/*/*.json"))) >= 3:
        if trap.read_text() == "die":
            trap.unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(0.02)
    time.sleep(0.02)
    while True:
        i = rng.integers(len(b))
        x = x - max(A[i] @ x - b[i], 0) / (A[i] @ A[i]) * A[i]
        yield x
"""
# In its second trial, a worker grows by more than joblib allows.
HOARDER = """
import os, time
from pathlib import Path
import numpy as np
from kaczbench.solvers import method

@method(solves="equations")
def hoard(A, b, x, rng):
    held = np.__dict__.setdefault("held", {})
    if b[0] not in held:
        held[b[0]] = np.ones(40_000_000 if len(held) == 1 else 1)
        Path(f"{os.getpid()}.pid").touch()
        time.sleep(1.1 if len(held) == 2 else 0)
    yield np.linalg.lstsq(A, b)[0]
"""
SWEEP = "solver=slow.py problem=gaussian problem.m=40 problem.n=4 trials=16"


@pytest.fixture
def expected(cli):
    Path("slow.py").write_text(SOLVER)
    cli(f"{SWEEP} out=undisturbed")
    return counts("undisturbed")


def stored():
    return {path: path.read_bytes() for path in Path("o/.trials").glob("*/*.json")}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def start(line, **options):
    return subprocess.Popen(
        [COMMAND, *line.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        **options,
    )


@pytest.mark.parametrize(("blow", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)], ids=["ctrl-c", "kill-9"])
def test_the_same_command_goes_on(cli, expected, blow, status):
    Path("trap").write_text("wait")
    process = start(f"{SWEEP} jobs=2 out=o", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    wait_for(lambda: len(stored()) >= 3)
    (os.killpg if blow == signal.SIGINT else os.kill)(process.pid, blow)
    _, err = process.communicate(timeout=60)  # returns only once the workers have gone too
    assert process.returncode == status
    assert "Traceback" not in err
    before = stored()
    Path("trap").unlink()
    assert f"{len(before)} of 16 trials are already stored" in cli(f"{SWEEP} out=o").err
    assert before.items() < stored().items()
    assert counts("o").equals(expected)


def test_a_dead_worker_is_replaced(cli, expected):
    Path("trap").write_text("die")
    process = start(f"{SWEEP} jobs=2 out=o")
    process.communicate(timeout=120)
    assert process.returncode == 0
    assert not Path("trap").exists()
    assert counts("o").equals(expected)


def test_a_trial_that_always_kills_its_worker_is_recorded(cli):
    Path("fatal.py").write_text(
        "import os\nfrom kaczbench.solvers import method\n@method()\ndef fatal(A, b, x, rng):\n    yield os._exit(1)"
    )
    process = start(f"-m solver=fatal.py,rp,skm {SMALL} jobs=2 out=o")
    assert "its worker died" in process.communicate(timeout=120)[1]
    assert list(load("o").trials["status"]) == ["error", "converged", "converged"]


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


def test_a_changed_primitive_reaches_both_the_kernel_cache_and_the_store(cli, tmp_path):
    for package in ("conf", "problems", "reports", "runners", "solvers"):
        shutil.copytree(ROOT / package, tmp_path / "copy/kaczbench" / package)
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "copy"), "NUMBA_CACHE_DIR": str(tmp_path / "kernels")}
    rows, found = tmp_path / "copy/kaczbench/solvers/core/primitives/rows.py", []
    for _ in range(2):
        start(f"solver=rp {SMALL} out=o", env=environment).communicate(timeout=120)
        found.append(counts("o").item())
        rows.write_text(rows.read_text().replace("x[j] += step * A[i, j]", "x[j] += 0.1 * step * A[i, j]"))
    assert found[1] > 2 * found[0]


def test_times_from_different_cpus_bring_a_warning(cli, monkeypatch):
    assert "different CPUs" not in cli(f"solver=rp {SMALL} out=o").out
    monkeypatch.setattr("kaczbench.runners.provenance.cpu_model", lambda: "Another CPU")
    assert "different CPUs" in cli(f"solver=rp {SMALL} trials=2 out=o").out
    assert "Another CPU" in Path("o/table.tex").read_text()


def test_a_worker_that_has_grown_is_replaced_in_silence(cli):
    Path("hoard.py").write_text(HOARDER)
    process = start("solver=hoard.py problem=gaussian problem.m=40 problem.n=4 trials=10 jobs=2 out=o")
    assert "Warning" not in process.communicate()[1]
    assert list(load("o").trials["status"]) == ["converged"] * 10
    assert len(list(Path().glob("*.pid"))) > 2
