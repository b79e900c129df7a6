"""The folders in which compiled kernels are kept.

numba's own cache goes stale when a callee in another file changes, and ignores numba's settings. So each entry point
gets a folder that is named after both.
"""

import os
import threading
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import platformdirs

from ....problems.support.locks import locked
from . import internals
from .sources import code_hash

_setting = threading.Lock()  # numba has one setting for the whole process


def compile_cached(function: Callable[..., Any], signature: Any, options: dict[str, Any], module: Path) -> Any:
    """`function` compiled, or read from the folder of `module`. Code that a fallback has shaped is not cached."""
    if internals.losses or not hasattr(internals.config, "CACHE_DIR"):
        return numba.njit(signature, **options)(function)
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("kaczbench") / "kernels"
    folder = Path(root, f"{module.stem}-{code_hash(module, Path(function.__code__.co_filename))}")
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder / "lock"):  # numba's index is not safe between processes
        seal = folder / "checksum"
        sealed = seal.read_bytes() if seal.exists() else b""
        if sealed != _checksum(folder):  # numba trusts what it reads: an empty index raises, and damaged code is run
            _empty(folder)
        dispatcher = _caching_in(folder, function, options)
        dispatcher.compile(signature)
        dispatcher.disable_compile()
        if internals.losses:
            _empty(folder)
        if sealed != (checksum := _checksum(folder)):
            seal.write_bytes(checksum)
    return dispatcher


def _caching_in(folder: Path, function: Callable[..., Any], options: dict[str, Any]) -> Any:
    config = internals.config
    with _setting:
        before, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            return numba.njit(cache=True, **options)(function)
        finally:
            config.CACHE_DIR = before


def _files(folder: Path) -> list[Path]:
    return sorted(folder.rglob("*.nb[ic]"))


def _empty(folder: Path) -> None:
    for path in _files(folder):
        path.unlink()


def _checksum(folder: Path) -> bytes:
    return b" ".join(b"%08x" % zlib.crc32(path.read_bytes()) for path in _files(folder))
