"""The built-in methods by name. They are found in the text of their files, which are imported only when used."""

import re
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ..problems.support.errors import unknown
from .core.method import Method

FOLDERS = ("inequalities", "equations", "least_squares", "baselines", "auto")
DECLARATION = re.compile(r"^@(?:method|baseline)\(.*?^def (\w+)", re.MULTILINE | re.DOTALL)


def names() -> list[str]:
    """Every built-in method, folder by folder."""
    return list(_files())


@cache
def find(name: str) -> Method:
    if name not in _files():
        raise unknown("solver", name, names())
    return getattr(_imported(_files()[name]), name)


def module(stem: str) -> ModuleType | None:
    """The methods' file of that name, in whichever folder it is."""
    return next((_imported(path) for path in _files().values() if path.stem == stem), None)


@cache
def _files() -> dict[str, Path]:
    paths = [path for folder in FOLDERS for path in sorted(Path(__file__).with_name(folder).glob("[a-z]*.py"))]
    return {name: path for path in paths for name in DECLARATION.findall(path.read_text("utf-8"))}


def _imported(path: Path) -> ModuleType:
    return import_module(f".{path.parent.name}.{path.stem}", __package__)
