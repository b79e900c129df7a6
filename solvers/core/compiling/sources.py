"""A hash of the code behind a method. It names the method's compiled kernels and its stored trials."""

import hashlib
import re
from functools import cache
from pathlib import Path

CORE = Path(__file__).parents[1]
RELATIVE_IMPORT = re.compile(r"^ *from (\.+)([\w.]*) import (\([^)]*|.*)", re.MULTILINE)


@cache
def source_hash(module: Path) -> str:
    """A hash of `module`, of the methods that it imports, and of the shared code."""
    digest = hashlib.sha256()
    for path in sorted(_with_imports(module, set()) | set(CORE.rglob("*.py"))):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _with_imports(module: Path, found: set[Path]) -> set[Path]:
    """Add `module` to `found`, with every file of solvers/ that its relative imports reach."""
    found.add(module)
    for dots, name, members in RELATIVE_IMPORT.findall(module.read_text("utf-8")):
        target = module.parents[len(dots) - 1].joinpath(*name.split("."))
        files = [target / member for member in re.findall(r"\w+", members)] if target.is_dir() else [target]
        for path in (file.with_suffix(".py") for file in files):
            if path not in found and CORE.parent in path.parents and CORE not in path.parents and path.exists():
                _with_imports(path, found)
    return found
