"""A time limit on code that may never return.

A signal reaches only the main thread, and neither it nor an exception gets into compiled code. So the work
runs in a thread of its own, which the caller can walk away from. Python code is then ended by an exception.
"""

import contextvars
import ctypes
import math
import queue
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from ..clock import one_thread
from ..method import Method
from ..result import Result
from .progress import Progress

GRACE = 0.5  # seconds for a step that is under way when the time is up


class Overdue(BaseException):
    """Not an Exception, which the code that it must end might catch."""


class Watchdog:
    def __init__(self) -> None:
        self._due = math.inf
        self._errands: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()

    @contextmanager
    def allowing(self, seconds: float) -> Iterator[None]:
        """Put a limit on a stretch of the work. Other stretches, such as compilation, have none."""
        self._due = time.perf_counter() + seconds + GRACE
        try:
            yield
        finally:
            self._due = math.inf

    def watch(
        self, work: Callable[[], Result], method: Method, progress: Progress, overdue: Callable[[], Result]
    ) -> Result:
        """The result of a method's run, or if the method does not return in time, what `overdue` makes of it."""
        if method.module or progress.max_seconds == math.inf:  # a built-in step always returns
            return work()
        if progress.callback:
            progress.callback = self._in_caller(progress.callback)
        try:
            return self._guard(work)
        except Overdue:
            return overdue()

    def _guard(self, work: Callable[[], Any]) -> Any:
        """What `work` returns or raises; or `Overdue`, once it has overrun a limit."""
        outcome: Future[Any] = Future()
        outcome.add_done_callback(lambda _: self._errands.put(lambda: None))  # wakes the caller

        def on_its_thread() -> None:
            one_thread()  # OpenMP's limit is per thread; the caller restores the others
            _settle(outcome, work)

        thread = threading.Thread(target=contextvars.copy_context().run, args=[on_its_thread], daemon=True)
        thread.start()
        try:
            while not outcome.done():
                if time.perf_counter() > self._due:
                    raise Overdue
                with suppress(queue.Empty):
                    self._errands.get(timeout=0.05)()
        finally:  # on Ctrl-C too
            if not outcome.done():
                _interrupt(thread)
        return outcome.result()

    def _in_caller(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """`function`, for the work to call, but run by the thread that waits in `_guard`: it may draw in a window."""

        def relayed(*arguments: Any) -> Any:
            reply: Future[Any] = Future()
            self._errands.put(partial(_settle, reply, partial(function, *arguments)))
            return reply.result()

        return relayed


def _settle(future: Future[Any], work: Callable[[], Any]) -> None:
    try:
        future.set_result(work())
    except BaseException as error:
        if not future.done():
            future.set_exception(error)


def _interrupt(thread: threading.Thread) -> None:
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(Overdue))
    thread.join(0.1)
