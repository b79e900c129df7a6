"""The folders in which compiled kernels are kept."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numba
import platformdirs

from ....problems.support.locks import locked


@contextmanager
def cached_in(name: str) -> Iterator[None]:
    """Point numba's cache at a folder of that name, emptied first if any of its files is damaged.

    numba trusts what it reads: an empty index raises, and damaged machine code is run.
    """
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("kaczbench") / "kernels"
    folder = Path(root, name)
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder / "lock"):  # numba's index is not safe between processes
        seal = folder / "checksum"
        sealed = seal.read_bytes() if seal.exists() else b""
        if sealed != _checksum(folder):
            for path in _files(folder):
                path.unlink()
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)  # pyright: ignore
        try:
            yield
        finally:
            numba.config.CACHE_DIR = before  # pyright: ignore
        if sealed != (checksum := _checksum(folder)):
            seal.write_bytes(checksum)


def _files(folder: Path) -> list[Path]:
    return sorted(folder.rglob("*.nb[ic]"))


def _checksum(folder: Path) -> bytes:
    return b" ".join(b"%08x" % zlib.crc32(path.read_bytes()) for path in _files(folder))
