"""Run trials in this process, in local workers or on a dask cluster, and outlive workers that die."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from typing import Any

from joblib import Parallel, delayed, parallel_config

from ..trial import Record, Trial, failure, perform

Finished = Callable[[str, Record], None]


def execute(trials: Sequence[Trial], jobs: int, backend: Mapping[str, Any], finished: Finished) -> None:
    """Call `finished(key, record)` for each trial, as soon as it ends."""
    trials = list({trial.key: trial for trial in trials}.values())

    def fatal(trial: Trial) -> None:
        finished(trial.key, failure("its worker died, twice: out of memory, or a crash"))

    if trials and backend["name"] == "dask":
        from .cluster import Dispatcher, connected

        with connected(backend["address"], backend["timeout"]) as client:
            Dispatcher(client, finished, fatal).run(trials, backend["timeout"])
    elif jobs == 1 or len(trials) <= 1:
        for trial in trials:
            finished(*perform(trial))
    else:
        # The limit on threads goes into each worker's environment. Only that reaches Apple's Accelerate.
        workers: Any = {"inner_max_num_threads": 1, "initializer": _follow, "initargs": (os.getpid(),)}
        with parallel_config("loky", n_jobs=jobs, max_nbytes=None, **workers), warnings.catch_warnings():
            # joblib takes a large instance for a leak, and replaces that worker between trials. Nothing is lost.
            warnings.filterwarnings("ignore", "A worker stopped while some jobs")
            _in_workers(trials, jobs, finished, fatal)


def _in_workers(trials: Sequence[Trial], jobs: int, finished: Finished, fatal: Callable[[Trial], None]) -> None:
    pending = {trial.key: trial for trial in trials}

    def survives(batch: Sequence[Trial]) -> bool:
        parallel = Parallel(return_as="generator_unordered", batch_size=1)  # pyright: ignore[reportArgumentType]
        results: Any = parallel(delayed(perform)(trial) for trial in batch)
        try:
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


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
