"""Run trials in this process, in local workers or on a dask cluster, and outlive workers that die."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import closing
from typing import Any

from joblib import Parallel, delayed, parallel_config

from ...conf.settings import Backend
from ..trial import Record, Trial, drop_instance, failure, perform

Finished = Callable[[str, Record], None]


def execute(trials: Sequence[Trial], jobs: int, backend: Backend, finished: Finished) -> None:
    """Call `finished(key, record)` for each trial, as soon as it ends."""
    trials = list({trial.key: trial for trial in trials}.values())
    if not trials:
        return
    # joblib keeps its workers while their arguments stay the same. A user's code gets new ones in each run, as the
    # old ones hold the modules, variables and working folder that they started with.
    run_id = next((trial.run_id for trial in trials if trial.cell.has_user_code), None)

    def fatal(trial: Trial) -> None:
        finished(trial.key, failure("its worker died, twice: out of memory, or a crash"))

    if backend.name == "dask":
        from .cluster import Dispatcher, connected

        with connected(backend.address, backend.timeout) as client:
            Dispatcher(client, finished, fatal).run(trials, backend.timeout)
    elif jobs == 1 or (len(trials) == 1 and run_id is None):
        try:
            for trial in trials:
                finished(*perform(trial))
        finally:
            drop_instance()
    else:
        # The limit on threads goes into each worker's environment. Only that reaches Apple's Accelerate.
        workers: Any = {"inner_max_num_threads": 1, "initializer": _follow, "initargs": (os.getpid(), run_id)}
        with parallel_config("loky", n_jobs=jobs, max_nbytes=None, **workers), warnings.catch_warnings():
            # joblib takes a large instance for a leak, and replaces that worker between trials. Nothing is lost.
            warnings.filterwarnings("ignore", "A worker stopped while some jobs")
            warnings.filterwarnings("ignore", r"\d+ tasks (have been|which were)")  # when a run is cut short
            _in_workers(trials, jobs, finished, fatal)


def _in_workers(trials: Sequence[Trial], jobs: int, finished: Finished, fatal: Callable[[Trial], None]) -> None:
    pending = {trial.key: trial for trial in trials}

    def survives(batch: Sequence[Trial]) -> bool:
        parallel = Parallel(return_as="generator_unordered", batch_size=1)  # pyright: ignore[reportArgumentType]
        results: Any = parallel(delayed(perform)(trial) for trial in batch)
        try:
            with closing(results):  # Ctrl-C in `finished` must stop the workers too
                for key, record in results:
                    finished(key, record)
                    del pending[key]
        except BrokenExecutor:
            return False
        return True

    while pending and not survives(list(pending.values())):
        # Run those that were under way one at a time, to find out whether one of them is to blame.
        for trial in list(pending.values())[: 2 * jobs]:
            if not survives([trial]):
                fatal(pending.pop(trial.key))


def _follow(parent: int, run_id: str | None) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
