"""The code and the machine behind a result."""

import os
import shutil
from pathlib import Path

import pytest

from tests.helpers.paths import ROOT
from tests.helpers.runs import SMALL, counts
from tests.helpers.sweeps import start


@pytest.mark.slow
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
