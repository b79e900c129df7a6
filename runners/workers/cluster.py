"""Trials on a dask cluster whose workers come and go.

Each trial is handed to a worker that has a free thread. So a worker is busy from the moment it joins, and when one
dies it is known which trials it held. A worker that has paused at its memory limit gives back what it has not started.
"""

import asyncio
import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from concurrent.futures import Future as Promise
from contextlib import contextmanager
from typing import Any, NamedTuple

from ...problems.support.errors import InputError
from ...problems.support.plugins import describe
from ..serialization import pack, unpack
from ..trial import Record, Trial, failure, perform

try:
    import dask.config
    from distributed import Client, Future, KilledWorker
    from distributed.utils import silence_logging_cmgr
except ImportError:
    raise InputError("backend=dask needs dask.distributed: pip install 'dask[distributed]'") from None

LOOK_SECONDS = 0.2  # between two looks at the list of workers, if no trial ends


@contextmanager
def connected(address: str | None, timeout: float) -> Iterator[Client]:
    if not address:
        raise InputError("backend=dask needs backend.address, such as tcp://scheduler:8786")
    try:
        client = Client(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no dask scheduler answers at {address}: {str(error).splitlines()[0]}") from None
    try:
        # Matrices travel in the graph on purpose: what is scattered is lost with its worker.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}):
            yield client
    finally:
        with silence_logging_cmgr(logging.CRITICAL):  # or it prints a traceback if the scheduler has gone
            client.close()


class Sent(NamedTuple):
    array: Any  # holding it keeps its id its own
    worker: str
    kept: Future


class Assignment(NamedTuple):
    trial: Trial
    worker: str
    outcome: Promise[Record | None]
    arrays: list[Sent]


class Dispatcher:
    """Calls `finished(key, record)` for a trial that ends, and `fatal(trial)` for one that loses two workers."""

    def __init__(self, client: Client, finished: Callable[[str, Record], None], fatal: Callable[[Trial], None]) -> None:
        self.client, self.finished, self.fatal = client, finished, fatal
        self.address = client.scheduler.address  # pyright: ignore[reportOptionalMemberAccess]
        self.waiting: deque[Trial] = deque()
        self.running: dict[Future, Assignment] = {}
        self.suspects: set[str] = set()  # the keys of the trials that have lost one worker
        self.sent: dict[int, Sent] = {}  # by the array's id
        self.news = threading.Event()

    def run(self, trials: Sequence[Trial], timeout: float) -> None:
        self.waiting.extend(trials)
        last_seen = time.monotonic()
        while self.waiting or self.running:
            self.news.clear()
            workers, paused = self._workers()
            self._collect(workers)
            self._take_back(paused)
            self._assign({worker: threads for worker, threads in workers.items() if worker not in paused})
            if self.running:
                last_seen = time.monotonic()
            elif self.waiting and time.monotonic() - last_seen > timeout:
                state = "has only workers that have paused at their memory limit" if workers else "has no workers"
                raise self._stranded(f"{state} after {timeout} s")
            self.news.wait(LOOK_SECONDS)

    def _workers(self) -> tuple[dict[str, int], set[str]]:
        """Each worker's number of threads, and the workers that start nothing."""
        try:
            if self.client.status == "running":
                threads: Any = self.client.nthreads()
                known = self.client.scheduler_info(n_workers=-1)["workers"]
                return threads, {worker for worker in known if known[worker]["status"] != "running"}
        except (OSError, RuntimeError, CancelledError):
            pass
        raise self._stranded("has gone")

    def _stranded(self, state: str) -> InputError:
        left = f"{len(self.waiting) + len(self.running)} trials are left, and the same command goes on with them"
        return InputError(f"the dask scheduler at {self.address} {state}; {left}")

    def _collect(self, workers: dict[str, int]) -> None:
        for future, (trial, worker, outcome, _) in list(self.running.items()):
            if worker in workers and not outcome.done():
                continue
            record = outcome.result() if outcome.done() else None
            del self.running[future]
            future.release()
            if record is not None:
                self.finished(trial.key, record)
            elif trial.key in self.suspects:
                self.fatal(trial)
            else:
                self.suspects.add(trial.key)
                self.waiting.appendleft(trial)

    def _take_back(self, paused: set[str]) -> None:
        """Queue again the trials that wait for a paused worker, to start them or to receive their matrix."""

        def is_held_up(sent: Sent) -> bool:
            return sent.worker in paused and not sent.kept.done()

        self.sent = {key: sent for key, sent in self.sent.items() if not is_held_up(sent)}
        for future, (trial, worker, _, arrays) in list(self.running.items()):
            if any(map(is_held_up, arrays)) or (worker in paused and not self._has_started(future, worker)):
                del self.running[future]
                future.release()
                self.waiting.appendleft(trial)

    def _has_started(self, future: Future, worker: str) -> bool:
        """A paused worker finishes what it has started."""
        try:
            stacks: Any = self.client.call_stack([future])
        except (OSError, KeyError):  # the worker has just gone, or the scheduler has not heard of the trial yet
            return True
        return future.key in stacks.get(worker, ()) or future.done()

    def _assign(self, workers: dict[str, int]) -> None:
        held: dict[str, list[Trial]] = {worker: [] for worker in workers}
        for trial, worker, *_ in self.running.values():
            held.get(worker, []).append(trial)
        for worker, trials in held.items():
            while self.waiting and self._fit([*trials, self.waiting[0]], workers[worker]):
                trials.append(self.waiting.popleft())
                self._submit(trials[-1], worker)

    def _fit(self, trials: list[Trial], threads: int) -> bool:
        """A suspect has a worker to itself, so that a second death is its own."""
        return len(trials) <= (1 if any(trial.key in self.suspects for trial in trials) else threads)

    def _submit(self, trial: Trial, worker: str) -> None:
        pickled, arrays = pack(trial)
        for array in arrays:
            if id(array) not in self.sent:
                kept = self.client.submit(_keep, array, pure=False, workers=worker, allow_other_workers=True)
                self.sent[id(array)] = Sent(array, worker, kept)
        shared = [self.sent[id(array)] for array in arrays]
        future = self.client.submit(_perform, pickled, *(sent.kept for sent in shared), pure=False, workers=worker)
        loop = self.client.loop.asyncio_loop  # pyright: ignore
        outcome = asyncio.run_coroutine_threadsafe(_record(self.client, future), loop)
        outcome.add_done_callback(lambda _: self.news.set())
        self.running[future] = Assignment(trial, worker, outcome, shared)


async def _record(client: Client, future: Future) -> Record | None:
    """None if the trial's worker has died. It may die with the record still on it, so nothing blocks on this."""
    try:
        return await client.gather(future, asynchronous=True)  # pyright: ignore
    except (KilledWorker, CancelledError, asyncio.CancelledError, OSError):
        return None
    except Exception as error:
        return failure(f"the worker cannot run this trial: {describe(error)}")


def _keep(array: Any) -> Any:
    return array


def _perform(pickled: bytes, *arrays: Any) -> Record:
    return perform(unpack(pickled, arrays))[1]
