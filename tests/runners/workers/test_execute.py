"""Local workers that are interrupted, die or grow."""

import os
import signal
from pathlib import Path

import pytest

from kaczbench.reports import load
from tests.helpers.runs import SMALL, counts
from tests.helpers.sweeps import SWEEP, start, stored, wait_for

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


@pytest.mark.slow
def test_a_dead_worker_is_replaced(cli, expected):
    Path("trap").write_text("die")
    process = start(f"{SWEEP} jobs=2 out=o")
    process.communicate(timeout=120)
    assert process.returncode == 0
    assert not Path("trap").exists()
    assert counts("o").equals(expected)


@pytest.mark.slow
def test_a_trial_that_always_kills_its_worker_is_recorded(cli):
    Path("fatal.py").write_text(
        "import os\nfrom kaczbench.solvers import method\n@method()\ndef fatal(A, b, x, rng):\n    yield os._exit(1)"
    )
    process = start(f"-m solver=fatal.py,rp,skm {SMALL} jobs=2 out=o")
    assert "its worker died" in process.communicate(timeout=120)[1]
    assert list(load("o").trials["status"]) == ["error", "converged", "converged"]


@pytest.mark.slow
def test_a_worker_that_has_grown_is_replaced_in_silence(cli):
    Path("hoard.py").write_text(HOARDER)
    process = start("solver=hoard.py problem=gaussian problem.m=40 problem.n=4 trials=10 jobs=2 out=o")
    assert "Warning" not in process.communicate()[1]
    assert list(load("o").trials["status"]) == ["converged"] * 10
    assert len(list(Path().glob("*.pid"))) > 2
