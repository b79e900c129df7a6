"""The clocks that every method is timed by, and the single thread that it is timed on."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from typing import Any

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


_lock = threading.Lock()
_holders: set[object] = set()
_due: list[Any] = []  # the limits that are yet to be lifted


@contextmanager
def one_thread() -> Iterator[None]:
    """BLAS usually has one setting for the whole process. So of calls that overlap, only the last lifts the limit."""
    blas, this = _pools("blas"), object()
    with _lock:
        is_own = bool(_holders) and blas_threads() > 1  # as with MKL, which has a setting for each thread
        limit = blas.limit(limits=1)
        _holders.add(this)
        _due.extend([] if is_own or _due else [limit])
        _let_go(blas)
    try:
        with one_openmp_thread():
            yield
    finally:
        with _lock:
            _holders.remove(this)
            if is_own:
                limit.restore_original_limits()
            while _due and not _holders:
                _due.pop().restore_original_limits()
            _let_go(blas)


def _let_go(pools: ThreadpoolController) -> None:
    """threadpoolctl reserves OpenBLAS for the thread that has set it, until a `with` block ends there."""
    with pools.limit(limits=None):
        pass


def one_openmp_thread() -> AbstractContextManager[object]:
    """OpenMP has a setting for each thread. This lowers it at once, and restores it if used in `with`."""
    return _pools("openmp").limit(limits=1)


def blas_threads() -> int:
    """How many BLAS may use just now."""
    return min((pool.num_threads or 1 for pool in _pools("blas").lib_controllers), default=1)


@cache
def _pools(interface: str) -> ThreadpoolController:
    return ThreadpoolController().select(user_api=interface)
