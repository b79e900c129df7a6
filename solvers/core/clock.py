"""The clock that every method is timed by."""

import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

# CPU time ignores what else the machine is doing, but on Windows it ticks only every 16 ms.
now = time.perf_counter if sys.platform == "win32" else time.thread_time


def one_thread() -> AbstractContextManager[object]:
    return _thread_pools().limit(limits=1)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """As `one_thread`, at a tenth of its cost, for where nothing but BLAS has threads."""
    pools = [(pool, count) for pool in _blas_pools() if (count := pool.get_num_threads()) != 1]
    for pool, _ in pools:
        pool.set_num_threads(1)
    try:
        yield
    finally:
        for pool, count in pools:
            pool.set_num_threads(count)


@cache
def _blas_pools() -> list[Any]:
    return _thread_pools().select(user_api="blas").lib_controllers


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()
