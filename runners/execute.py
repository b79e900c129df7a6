"""Run trials through joblib, here or on a dask cluster, and outlive workers that die."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from typing import Any

from joblib import Parallel, delayed, parallel_config

from ..problems.errors import InputError
from .trial import Record, Trial, failure, perform

Deaths = tuple[type[BaseException], ...]


def execute(
    trials: Sequence[Trial], jobs: int, backend: Mapping[str, Any], finished: Callable[[str, Record], None]
) -> None:
    """Call `finished(key, record)` for each trial, as soon as it ends."""
    pending = {trial.key: trial for trial in trials}

    def attempt(batch: Sequence[Trial], deaths: Deaths) -> bool:
        parallel = Parallel(return_as="generator_unordered", batch_size=1)  # pyright: ignore[reportArgumentType]
        results: Any = parallel(delayed(perform)(trial) for trial in batch)
        try:
            for key, record in results:
                finished(key, record)
                del pending[key]
        except deaths:
            return False
        return True

    with _workers(backend, jobs if len(pending) > 1 else 1) as deaths:
        while pending and not attempt(list(pending.values()), deaths):
            # Run those that were under way one at a time, to find out whether one of them is to blame.
            for trial in list(pending.values())[: 2 * jobs]:
                if not attempt([trial], deaths):
                    finished(trial.key, failure("its worker died, twice: out of memory, or a crash"))
                    del pending[trial.key]


@contextmanager
def _workers(backend: Mapping[str, Any], jobs: int) -> Iterator[Deaths]:
    """Configure joblib, and give the exceptions by which it reports a dead worker."""
    if backend["name"] == "dask":
        with _cluster(backend["address"], backend["timeout"]) as deaths:
            yield deaths
    elif jobs == 1:
        with parallel_config("sequential"):
            yield ()
    else:
        with parallel_config("loky", n_jobs=jobs, max_nbytes=None, initializer=_follow, initargs=(os.getpid(),)):  # pyright: ignore
            yield (BrokenExecutor,)


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str | None, timeout: float) -> Iterator[Deaths]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("backend=dask needs dask.distributed: pip install 'dask[distributed]'") from None
    if not address:
        raise InputError("backend=dask needs backend.address, such as tcp://scheduler:8786")
    try:
        client = Client(address, timeout=timeout)
    except (OSError, ValueError) as error:
        raise InputError(f"no dask scheduler answers at {address}: {str(error).splitlines()[0]}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=timeout)
        except TimeoutError:
            raise InputError(f"the dask scheduler at {address} has no workers after {timeout} s") from None
        with parallel_config("dask", n_jobs=-1):
            yield (KilledWorker,)
