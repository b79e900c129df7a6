"""What `Results` does once, or not until it is asked."""

import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

from kaczbench.reports.judging import claims


def test_a_run_s_claims_are_judged_once(cli, monkeypatch):
    judge = Mock(wraps=claims.of_run)
    monkeypatch.setattr(claims, "of_run", judge)
    Path("e.yaml").write_text("solvers: [rk, gtrk]\nproblems: [gaussian]\nclaims: [{text: It wins, winner: gtrk}]")
    assert "It wins" in cli("experiment=e.yaml trials=2 out=o").out
    assert "It wins" in Path("o/claims.md").read_text()
    assert judge.call_count == 1


def test_results_come_without_matplotlib():
    code = "import sys, kaczbench.reports; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
