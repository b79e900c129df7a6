"""Runs on a dask cluster on loopback."""

import os
import subprocess
import sys
from pathlib import Path

from test_cli import counts
from test_long_sweeps import SOLVER, SWEEP

from kaczbench.reports import load


def test_a_dask_cluster_that_loses_a_worker(cli, tmp_path):
    from distributed import Client

    Path("slow.py").write_text(SOLVER)
    cli(f"{SWEEP} out=undisturbed")
    Path("trap").write_text("die")
    Path("elsewhere").mkdir()  # the workers see neither the solver's file nor the results
    dask, options = [sys.executable, "-m", "dask"], {"cwd": "elsewhere", "stderr": subprocess.DEVNULL}
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "s.json",
    ]
    processes = [subprocess.Popen([*dask, "scheduler", "--port", "0", *local], **options)]
    options["env"] = os.environ | {"TRAP": str(tmp_path / "trap")}
    processes += [
        subprocess.Popen([*dask, "worker", "--no-nanny", "--nthreads", "1", *local], **options) for _ in range(2)
    ]
    try:
        with Client(scheduler_file="elsewhere/s.json", timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        cli(f"{SWEEP} backend=dask backend.address={address} out=o")
        assert -9 in [worker.poll() for worker in processes[1:]]
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert counts("o").equals(counts("undisturbed"))
    assert load("o").trials["host_cpu"].str.len().min() > 0
