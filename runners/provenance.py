"""What a result depends on besides its config: code, libraries and machine."""

import hashlib
import platform
import re
import subprocess
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from ..conf.files import CONF
from ..solvers.core.compiling.sources import source_hash
from ..solvers.core.method import Method

PACKAGE = CONF.parent


@cache
def cpu_model() -> str:
    try:
        if platform.system() == "Darwin":
            return subprocess.check_output(["sysctl", "-n", "machdep.cpu.brand_string"], text=True).strip()
        found = re.search(r"model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text())
    except (OSError, subprocess.SubprocessError):
        found = None
    return found[1] if found else platform.processor() or platform.machine()


@cache
def numerical_libraries() -> dict[str, str]:
    return {name: version(name) for name in ("numpy", "scipy", "numba", "highspy")}


def code_hash(method: Method | None) -> str:
    """Of all the installed code that decides a trial's outcome. Loaded data is hashed by its values."""
    module = method.module if method and method.module else PACKAGE / "solvers" / "api.py"
    return _harness_hash() + source_hash(module)


@cache
def _harness_hash() -> str:
    problems = [path for path in PACKAGE.glob("problems/**/*.py") if not {"readers", "datasets"} & {*path.parts[-3:]}]
    return _hash([*problems, PACKAGE / "solvers" / "api.py", PACKAGE / "runners" / "trial.py"])


def _hash(paths: Iterable[Path]) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(paths))).hexdigest()[:16]


def environment() -> dict[str, object]:
    others = {name: version(name) for name in ("pandas", "pyarrow", "joblib", "hydra-core", "matplotlib")}
    return {
        "kaczbench": version("kaczbench"),
        "code": _harness_hash() + _hash(PACKAGE.glob("solvers/**/*.py")),
        "python": platform.python_version(),
        "libraries": numerical_libraries() | others,
        "cpu": cpu_model(),
        "system": f"{platform.system()} {platform.machine()}",
    }
