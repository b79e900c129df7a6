"""Every test here runs in an empty folder."""

from pathlib import Path

import pytest

from tests.helpers.runs import counts
from tests.helpers.sweeps import SOLVER, SWEEP


@pytest.fixture
def expected(cli):
    Path("slow.py").write_text(SOLVER)
    cli(f"{SWEEP} out=undisturbed")
    return counts("undisturbed")
