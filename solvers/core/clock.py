"""The clock that every method is timed by."""

import sys
import time
from contextlib import AbstractContextManager
from functools import cache

from threadpoolctl import ThreadpoolController

# CPU time ignores what else the machine is doing, but on Windows it ticks only every 16 ms.
now = time.perf_counter if sys.platform == "win32" else time.thread_time


def one_thread() -> AbstractContextManager[object]:
    return _thread_pools().limit(limits=1)


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()
