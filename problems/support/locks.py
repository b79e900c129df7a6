"""One writer at a time, also on a file system that has no locks."""

import os
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

HEARTBEAT, ABANDONED = 1.0, 20.0  # seconds between a holder's signs of life, and without one before it counts as dead


@contextmanager
def locked(path: Path, on_wait: Callable[[], None] | None = None) -> Iterator[None]:
    """Hold the lock file `path`, whose folder must exist. `on_wait` is called once if another holds it."""
    with ExitStack() as held:
        try:
            held.enter_context(_native(path, on_wait))
        except (NotImplementedError, OSError):  # a folder that cannot be written fails again below
            held.enter_context(_marker(path.with_name(f"{path.name}.held"), on_wait))
        yield


@contextmanager
def _native(path: Path, on_wait: Callable[[], None] | None) -> Iterator[None]:
    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        if on_wait:
            on_wait()
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _marker(path: Path, on_wait: Callable[[], None] | None) -> Iterator[None]:
    """A file that only one process can create. Its holder keeps touching it, so a killed holder is found out."""
    _create(path, on_wait)
    released = threading.Event()

    def keep_alive() -> None:
        while not released.wait(HEARTBEAT):
            with suppress(OSError):
                os.utime(path)

    threading.Thread(target=keep_alive, daemon=True).start()
    try:
        yield
    finally:
        released.set()
        path.unlink(missing_ok=True)


def _create(path: Path, on_wait: Callable[[], None] | None) -> None:
    touched, seen_at = None, time.monotonic()  # two hosts' clocks may differ, so only a change of the stamp counts
    while True:
        with suppress(FileExistsError), path.open("x") as marker:
            marker.write(f"{socket.gethostname()} {os.getpid()}\n")
            return
        if on_wait:
            on_wait()
            on_wait = None
        with suppress(FileNotFoundError):
            if (stamp := path.stat().st_mtime_ns) != touched:
                touched, seen_at = stamp, time.monotonic()
            elif time.monotonic() - seen_at > ABANDONED:
                path.unlink()
        time.sleep(0.05)
