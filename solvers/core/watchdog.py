"""A time limit on a user's code, which may never return.

A signal reaches only the main thread, and neither it nor an exception gets into compiled code. So that code runs in a
thread of its own, which the caller can walk away from. Python code is then ended by an exception.
"""

import contextvars
import ctypes
import math
import queue
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, TypeVar

from .clock import one_openmp_thread

T = TypeVar("T")
GRACE = 0.5  # seconds for a step that is under way when the time is up


class Overdue(BaseException):
    """Not an Exception, which the code that it must end might catch."""


class Watchdog:
    def __init__(self, on_one_thread: bool) -> None:
        self._calls: queue.SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None] = queue.SimpleQueue()
        arguments = [self._serve, on_one_thread]
        self._thread = threading.Thread(target=contextvars.copy_context().run, args=arguments, daemon=True)
        self._thread.start()

    def call(self, work: Callable[[], T], seconds: float = math.inf) -> T:
        """What `work` returns or raises; or `Overdue`, once it has overrun that time."""
        outcome: Future[T] = Future()
        due = time.perf_counter() + seconds + GRACE
        self._calls.put((outcome, work))
        try:
            while not wait([outcome], 0.05).done:  # on Windows, Ctrl-C gets through only between waits
                if time.perf_counter() > due:
                    raise Overdue
        finally:  # on Ctrl-C too
            if not outcome.done():
                self._interrupt()
        return outcome.result()

    def is_busy(self) -> bool:
        """After `Overdue`: whether the code is still running, as nothing could end it."""
        return self._thread.is_alive()

    def close(self) -> None:
        self._calls.put(None)

    def _serve(self, on_one_thread: bool) -> None:
        if on_one_thread:
            one_openmp_thread()  # for as long as this thread lives
        with suppress(Overdue):  # it may arrive just after the work has ended
            while call := self._calls.get():
                _settle(*call)
                del call  # it holds the method's memory

    def _interrupt(self) -> None:
        self.close()
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._thread.ident or 0), ctypes.py_object(Overdue))
        self._thread.join(0.1)


def _settle(outcome: Future[T], work: Callable[[], T]) -> None:
    try:
        result = work()
    except BaseException as error:
        outcome.set_exception(error)
    else:
        outcome.set_result(result)
