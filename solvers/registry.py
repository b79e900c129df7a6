"""The built-in methods by name. Their files are imported only when needed."""

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ..problems.support.errors import unknown
from .core.method import Method

FOLDERS = ("inequalities", "equations", "least_squares", "baselines", "auto")


def names() -> list[str]:
    """Every built-in method, folder by folder."""
    return [method.name for path in _files() for method in _methods(path)]


@cache
def find(name: str) -> Method:
    """The likeliest files come first: that of `grabp_a` is grabp.py, and that of `auto` is in auto/."""
    for path in sorted(_files(), key=lambda path: not (name.startswith(path.stem) or name == path.parent.name)):
        for method in _methods(path):
            if method.name == name:
                return method
    raise unknown("solver", name, names())


def module(stem: str) -> ModuleType | None:
    """The methods' file of that name, in whichever folder it is."""
    return next((_imported(path) for path in _files() if path.stem == stem and any(_methods(path))), None)


@cache
def _files() -> list[Path]:
    return [path for folder in FOLDERS for path in sorted(Path(__file__).with_name(folder).glob("[a-z]*.py"))]


def _methods(path: Path) -> Iterator[Method]:
    found = _imported(path)
    return (m for m in vars(found).values() if isinstance(m, Method) and m.defined_in == found.__name__)


def _imported(path: Path) -> ModuleType:
    return import_module(f".{path.parent.name}.{path.stem}", __package__)
