"""The clocks that every method is timed by, and the single thread that it is timed on."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

# CPU time ignores what else the machine is doing, but on Windows it ticks only every 16 ms.
_cpu = time.perf_counter if sys.platform == "win32" else time.thread_time


class _Skipped(threading.local):
    cpu = wall = 0.0


_skipped = _Skipped()


def now() -> float:
    """The CPU time of this thread, which is what a method is billed."""
    return _cpu() - _skipped.cpu


def wall() -> float:
    """The time that limits are set in."""
    return time.perf_counter() - _skipped.wall


@contextmanager
def paused() -> Iterator[None]:
    """Stop both clocks of this thread, as for a compilation."""
    cpu_before, wall_before = now(), wall()
    try:
        yield
    finally:
        _skipped.cpu += now() - cpu_before
        _skipped.wall += wall() - wall_before


class _OneBlasThread:
    """BLAS has one setting for the whole process. So the first thread to come lowers it, and the last restores it."""

    def __init__(self) -> None:
        self._lock, self._holders, self._restore = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._holders:
                self._restore.enter_context(_pools("blas").limit(limits=1))
            self._holders += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._holders -= 1
            if not self._holders:
                self._restore.close()


_one_blas_thread = _OneBlasThread()


@contextmanager
def one_thread() -> Iterator[None]:
    with _one_blas_thread, one_openmp_thread():
        yield


def one_openmp_thread() -> AbstractContextManager[object]:
    """OpenMP has a setting for each thread. This lowers it at once, and restores it if used in `with`."""
    return _pools("openmp").limit(limits=1)


def blas_threads() -> int:
    """How many BLAS may use just now."""
    return min((pool.num_threads or 1 for pool in _pools("blas").lib_controllers), default=1)


@cache
def _pools(interface: str) -> ThreadpoolController:
    return ThreadpoolController().select(user_api=interface)
