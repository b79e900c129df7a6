"""Hashes of the code behind a method. They name its compiled kernels and its stored trials."""

import hashlib
import os
import re
from functools import cache
from pathlib import Path

from .internals import config

SOLVERS = Path(__file__).parents[2]
RELATIVE_IMPORT = re.compile(r"^ *from (\.+)([\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def source_hash(module: Path) -> str:
    """Of a method's file, and of the engine that runs it."""
    return code_hash(module, SOLVERS / "api.py")


def code_hash(*modules: Path) -> str:
    """Of these files, of all in solvers/ that they import, and of the settings under which numba compiles them."""
    settings = [item for item in os.environ.items() if re.fullmatch("NUMBA_(?!CACHE_DIR|.*THREAD).*", item[0])]
    settings += [(name, repr(getattr(config, name, None))) for name in ("OPT", "BOUNDSCHECK")]
    return hashlib.sha256(_digest(modules) + repr(sorted(settings)).encode()).hexdigest()[:16]


@cache
def _digest(modules: tuple[Path, ...]) -> bytes:
    found: set[Path] = set()
    for module in modules:
        _with_imports(module, found)
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(found))).digest()


def _with_imports(module: Path, found: set[Path]) -> set[Path]:
    """Add `module` to `found`, with every file of solvers/ that its relative imports reach."""
    found.add(module)
    for path in _imports(module):
        if path not in found:
            _with_imports(path, found)
    return found


@cache
def _imports(module: Path) -> list[Path]:
    files: list[Path] = []
    for dots, name, members in RELATIVE_IMPORT.findall(module.read_text("utf-8")):
        target = module.parents[len(dots) - 1].joinpath(*name.split("."))
        files += [target / member for member in re.findall(r"\w+", members)] if target.is_dir() else [target]
    return [path for file in files if SOLVERS in file.parents and (path := file.with_suffix(".py")).exists()]
