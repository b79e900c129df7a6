"""Runs on a dask cluster on loopback, whose workers come and go."""

import _thread
import itertools
import multiprocessing
import os
import signal
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster

from kaczbench.reports import load
from kaczbench.runners.workers.cluster import Dispatcher
from tests.helpers.runs import counts
from tests.helpers.sweeps import wait_for

# RP in NumPy. Each trial signs its process's id in a folder, and then does as the file `orders` there says.
SOLVER = """
import os, time
from pathlib import Path
from kaczbench.solvers import method

@method()
def signing(A, b, x, rng, *, fatal=False):
    here = Path({folder!r})
    (here / f"{{os.getpid()}}.{{hash(b[0])}}.trial").touch()
    signed = lambda: [path.name.split(".")[0] for path in here.glob("*.trial")]
    orders = (here / "orders").read_text()
    if fatal or (orders == "die at the third" and len(signed()) >= 3):
        os._exit(1)
    deadline = time.monotonic() + 60
    while (here / "orders").read_text() == "hold" and time.monotonic() < deadline:
        time.sleep(0.02)
    while orders == "wait for two more" and len(set(signed())) < 3 and time.monotonic() < deadline:
        time.sleep(0.02)
    while True:
        i = rng.integers(len(b))
        x = x - max(A[i] @ x - b[i], 0) / (A[i] @ A[i]) * A[i]
        yield x
"""
SWEEP = "solver=signing.py problem=file problem.path=A.npy stop.tol=1e-2 trials=6"


def serve(address, folder, threads):
    import asyncio

    from distributed import Worker

    async def work():
        local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
        async with Worker(address, nthreads=threads, local_directory=folder, **local) as worker:
            await worker.finished()

    os.chdir(folder)  # where it sees neither the solver's file nor the matrix
    asyncio.run(work())


class Cluster:
    def __init__(self, scheduler, folder):
        self.scheduler, self.folder, self.workers = scheduler, folder, []
        self.settings = f"backend=dask backend.address={scheduler.scheduler_address}"

    def add(self, count, threads=1):
        """Workers fork from one process that has imported everything, which saves seconds for each."""
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(["kaczbench.runners.workers.cluster", "kaczbench.reports", "pytest"])
        for _ in range(count):
            arguments = (self.scheduler.scheduler_address, str(self.folder), threads)
            self.workers.append(context.Process(target=serve, args=arguments, daemon=True))
            self.workers[-1].start()

    def limit(self, limit, count):
        """Give some workers a memory limit, and wait until dask has paused or resumed them."""

        def set_limit(dask_worker):
            dask_worker.memory_manager.memory_limit = limit

        workers = list(self.scheduler.scheduler.workers.values())[:count]
        with Client(self.scheduler, set_as_default=False) as client:
            client.run(set_limit, workers=[worker.address for worker in workers])
        wait_for(lambda: all((worker.status.name == "paused") == (limit < 1e6) for worker in workers))

    def signatures(self):
        return [int(path.name.split(".")[0]) for path in self.folder.glob("*.trial")]

    def order(self, orders):
        for path in self.folder.glob("*.trial"):
            path.unlink()
        (self.folder / "orders").write_text(orders)


@pytest.fixture
def cluster(cli, tmp_path):
    (folder := tmp_path / "elsewhere").mkdir()
    Path("signing.py").write_text(SOLVER.format(folder=str(folder)))
    np.save("A.npy", np.random.default_rng(0).standard_normal((2000, 4)))
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", silence_logs=50) as scheduler:
        cluster = Cluster(scheduler, folder)
        cluster.order("")
        cli(f"{SWEEP} out=undisturbed")
        cluster.order("")
        yield cluster
        for worker in cluster.workers:
            worker.kill()
            worker.join()


def once(condition, action):
    def watch():
        deadline = time.monotonic() + 60
        while not condition() and time.monotonic() < deadline:
            time.sleep(0.02)
        action()

    threading.Thread(target=watch, daemon=True).start()


@pytest.mark.slow
def test_a_cluster_that_grows_from_one_worker(cli, cluster):
    cluster.order("wait for two more")
    cluster.add(1)
    once(cluster.signatures, lambda: cluster.add(2))
    cli(f"{SWEEP} {cluster.settings} out=o")
    assert set(cluster.signatures()) == {worker.pid for worker in cluster.workers}
    assert len(cluster.workers) == 3
    assert counts("o").equals(counts("undisturbed"))
    assert load("o").trials["host_cpu"].str.len().min() > 0


def test_a_cluster_that_shrinks_to_none(cli, cluster):
    cluster.order("die at the third")
    cluster.add(1)
    cluster.scheduler.wait_for_workers(1, timeout=60)
    error = cli(f"{SWEEP} {cluster.settings} backend.timeout=3 out=o", expect=2).err
    assert "has no workers after 3" in error
    assert "4 trials are left" in error
    cluster.order("")
    cluster.add(1)
    assert "2 of 6 trials" in cli(f"{SWEEP} {cluster.settings} out=o").err
    assert counts("o").equals(counts("undisturbed"))


def test_only_the_trial_that_kills_its_workers_is_blamed(cli, cluster):
    cluster.add(3, threads=2)
    cluster.scheduler.wait_for_workers(3, timeout=60)
    sweep = SWEEP.replace("trials=6", "-m solver.fatal=false,true")
    assert "its worker died" in cli(f"{sweep} {cluster.settings} out=o", expect=1).err
    assert list(load("o").trials["status"]) == ["converged", "error"]
    assert [worker.is_alive() for worker in cluster.workers].count(True) == 1


def test_a_scheduler_that_goes_away(cli, cluster):
    once(
        lambda: any(name.startswith("Client") for name in cluster.scheduler.scheduler.clients), cluster.scheduler.close
    )
    assert "scheduler" in cli(f"{SWEEP} {cluster.settings} out=o", expect=2).err


def test_workers_that_pause_at_their_memory_limit(cli, cluster):
    cluster.add(2)
    cluster.scheduler.wait_for_workers(2, timeout=60)
    cluster.limit(1000, count=1)
    cli(f"{SWEEP} {cluster.settings} out=o")
    assert len(set(cluster.signatures())) == 1
    assert counts("o").equals(counts("undisturbed"))
    cluster.limit(1000, count=2)
    error = cli(f"{SWEEP} {cluster.settings} backend.timeout=1 out=p", expect=2).err
    assert "paused at their memory limit" in error
    assert "6 trials are left" in error


def test_a_trial_is_taken_back_from_a_worker_that_paused_just_before(cli, cluster, monkeypatch):
    """The first look at the workers misses the pause, so that worker is sent a trial, and the matrix for all."""
    cluster.add(2)
    cluster.scheduler.wait_for_workers(2, timeout=60)
    cluster.limit(1000, count=1)
    look, looks = Dispatcher._workers, itertools.count()

    def late(self):
        workers, paused = look(self)
        return (workers, paused) if next(looks) else (dict.fromkeys((*paused, *workers), 1), set())

    monkeypatch.setattr(Dispatcher, "_workers", late)
    cli(f"{SWEEP} {cluster.settings} out=o")
    assert counts("o").equals(counts("undisturbed"))


def test_a_paused_worker_finishes_the_trial_that_it_has_started(cli, cluster):
    def pause_and_go_on():
        cluster.limit(1000, count=1)
        time.sleep(2)
        cluster.order("")

    cluster.add(1)
    cluster.scheduler.wait_for_workers(1, timeout=60)
    cluster.order("hold")
    once(cluster.signatures, pause_and_go_on)
    assert "5 trials are left" in cli(f"{SWEEP} {cluster.settings} backend.timeout=1 out=o", expect=2).err


def test_ctrl_c_ends_a_run_on_a_cluster(cli, cluster):
    cluster.add(1)
    cluster.order("hold")
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    once(cluster.signatures, _thread.interrupt_main)
    assert "interrupted" in cli(f"{SWEEP} {cluster.settings} out=o", expect=130).err
    signal.signal(signal.SIGINT, handler)
    assert len(cluster.signatures()) == 1
