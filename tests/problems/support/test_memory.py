"""The memory that a process may take, under the limits that clusters set."""

from types import SimpleNamespace

import numpy as np
import psutil
import pytest

from kaczbench.problems.support import memory
from kaczbench.problems.support.errors import InputError, require_memory
from kaczbench.solvers import solve

V1 = {
    "memory/slurm/memory.limit_in_bytes": 9223372036854771712,
    "memory/slurm/memory.usage_in_bytes": 5000,
    "memory/slurm/job/memory.limit_in_bytes": 1000,
    "memory/slurm/job/memory.usage_in_bytes": 700,
    "memory/slurm/job/memory.stat": "inactive_file 1\ntotal_inactive_file 150\ntotal_active_file 50",
}
V2 = {
    "slurm/job/memory.max": 1000,
    "slurm/job/memory.current": 700,
    "slurm/job/memory.stat": "anon 500\ninactive_file 200",
    "slurm/job/step/memory.max": "max",
    "slurm/job/step/memory.current": 10,
}


@pytest.mark.parametrize(
    ("membership", "files", "left"),
    [
        ("5:cpu:/other\n4:memory:/slurm/job/step\n0::/", V1, 500),
        ("0::/slurm/job/step", V2, 500),
        ("0::/as/the/host/names/it", {"memory.max": 900, "memory.current": 100}, 800),
        ("0::/", {"memory.max": 900, "memory.current": 950}, 0),
        ("0::/", {"memory.max": 10**7, "memory.current": 0}, 10**6),
        (None, {}, 10**6),
    ],
)
def test_cgroups(tmp_path, monkeypatch, membership, files, left):
    for name, content in (files | ({"cgroup": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    monkeypatch.setattr(memory, "MEMBERSHIP", tmp_path / "cgroup")
    monkeypatch.setattr(memory, "CGROUPS", tmp_path)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=10**6))
    assert memory.available() == left


@pytest.mark.skipif(not psutil.LINUX, reason="only Linux enforces ulimit -v")
def test_lstsq_is_refused_under_ulimit():
    A, process = np.ones((20_000, 1000)), psutil.Process()
    solve(np.eye(2), [1, 2], "lstsq")  # its imports
    before = process.rlimit(psutil.RLIMIT_AS)
    process.rlimit(psutil.RLIMIT_AS, (process.memory_info().vms + 10**8, before[1]))
    try:
        left, result = memory.available(), solve(A, A[:, 0], "lstsq")
    finally:
        process.rlimit(psutil.RLIMIT_AS, before)
    assert left == pytest.approx(1e8, rel=0.1)
    assert "GB of memory, and 0.1 GB are free" in result.message


def test_only_large_sizes_ask_the_system(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 0)
    require_memory("a small matrix", 1e6)
    with pytest.raises(InputError, match=r"a large matrix needs 2\.0 GB"):
        require_memory("a large matrix", 2e9)
