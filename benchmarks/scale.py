"""Whole processes: growth with the number of rows, memory, overhead and start-up."""

import multiprocessing
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import pandas as pd

from kaczbench.solvers import solve

from .speed import Row, product_seconds, step_seconds, system

FAMILIES: dict[str, Any] = {"gaussian": {}, "sparse": {"density": 0.035}}  # that of sparse 5000 x 300
METHODS = {"rk": 1, "skm": 100, "rmr": 20, "grabp_a": None}  # rows that a step reads; None for all


def passes() -> Iterator[Row]:
    """A pass is as many steps as read m rows. The second pair of sizes is too large for any cache."""
    for family, m in (("gaussian", 5000), ("sparse", 5000), ("gaussian", 100_000), ("sparse", 1_000_000)):
        small, large = (system(family, rows, 300, **FAMILIES[family]) for rows in (m, 10 * m))
        what, repeats = f"{family}, from {m:,} rows to ten times as many", 7 if m == 5000 else 3
        ratio = median(product_seconds(large) / product_seconds(small) for _ in range(repeats))
        yield f"{what}: the library's own product", ratio, ""
        for name, rows in METHODS.items():
            count = 200_000 // rows if rows else max(2, 150_000 // m)
            ratio = median(
                step_seconds(name, large, count, k) / step_seconds(name, small, count, k) for k in range(repeats)
            )
            yield f"{what}: a pass of {name}", ratio * (10 if rows else 1), "<= 12"


def memory() -> Iterator[Row]:
    if sys.platform != "linux":
        return
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for family in FAMILIES:
            for name in ("skm", "rmr", "grabp_c", "rek"):
                (small, _), (large, matrix) = (pool.apply(_peak, (family, m, name)) for m in (5000, 50_000))
                yield f"{family}, ten times the rows: peak memory of {name}", large / small, "<= 12"
                yield f"{family} 50000x300: peak memory of {name} / the matrix", large / matrix, "<= 2.5"


def _peak(family: str, m: int, name: str) -> tuple[float, float]:
    """The most resident bytes over the idle process while a system is drawn and solved; and those of its matrix."""

    def status(field: str) -> float:
        return 1024.0 * int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0])

    warm = system(family, 400, 300, **FAMILIES[family])
    solve(warm.A, warm.b, name, max_iter=1)
    Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
    idle = status("VmRSS")
    problem = system(family, m, 300, **FAMILIES[family])
    solve(problem.A, problem.b, name, max_iter=200)
    A = problem.A
    return max(
        status("VmHWM") - idle, 1
    ), A.nbytes if family == "gaussian" else A.data.nbytes + A.indices.nbytes + A.indptr.nbytes


def _command(*settings: str) -> tuple[float, float]:
    """The wall time of a command, and the sum of its cpu_seconds."""
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        subprocess.run(
            [Path(sys.executable).with_name("kaczbench"), *settings, f"out={out}"], check=True, capture_output=True
        )
        wall = time.perf_counter() - start
        return wall, float(pd.read_parquet(Path(out, "trials.parquet"))["cpu_seconds"].to_numpy().sum())


def overhead() -> Iterator[Row]:
    _command("experiment=grabp/table1", "scale=quick")  # compiles the kernels
    wall, cpu = _command("experiment=grabp/table1", "jobs=1")
    yield "table1 with jobs=1: wall time / the sum of cpu_seconds", wall / cpu, "<= 2.5"


def start() -> Iterator[Row]:
    walls = [_command("solver=grabp_a", "problem=gaussian")[0] for _ in range(4)]
    yield "a warm single run from start to finish, in seconds", median(walls[1:]), "<= 3"
