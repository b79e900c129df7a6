"""Solvers and generators from the user's own files."""

import hashlib
import re
import sys
import traceback
from dataclasses import dataclass
from functools import cache
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any

from .errors import InputError, unknown


@dataclass(frozen=True)
class Plugin:
    """A file's text travels with each trial, so workers need no copy of it."""

    path: str
    source: str
    member: str  # from FILE.py:NAME; empty if the file defines only one

    def find(self, kind: type, decorator: str) -> Any:
        module = executed(self.path, self.source)
        found = {
            name: value
            for name, value in vars(module).items()
            if isinstance(value, kind) and value.defined_in == module.__name__
        }
        if not found:
            raise InputError(f"{self.path} has no function with the decorator @{decorator}")
        if self.member and self.member not in found:
            raise unknown(f"{decorator} in {self.path}", self.member, found)
        if not self.member and len(found) > 1:
            raise InputError(f"{self.path} defines {', '.join(found)}; choose one as {self.path}:NAME")
        return found[self.member or next(iter(found))]


def plugin(name: str) -> Plugin | None:
    """The file that `name` stands for, if it has the form FILE.py or FILE.py:NAME."""
    path, _, member = name.rpartition(":") if ".py:" in name else (name, "", "")
    if not path.endswith(".py"):
        return None
    try:
        return Plugin(path, decode_source(Path(path).expanduser().read_bytes()), member)
    except (OSError, SyntaxError, UnicodeError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None


@cache
def executed(path: str, source: str) -> ModuleType:
    module = ModuleType(f"kaczbench_plugin_{hashlib.sha256(source.encode()).hexdigest()[:12]}")
    vars(module).update(__file__=path, __source__=source)  # compile=True reads it, and a worker has no file
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, path, "exec"), vars(module))
    except Exception as error:
        raise InputError(f"{path} failed to load: {describe(error)}") from None
    return module


def describe(error: BaseException) -> str:
    """An exception in one line, with the innermost place in the user's code if there is one."""
    text = " ".join(str(error).split())
    if isinstance(error, InputError):
        return text
    if found := re.search(r'frontend\) ((?:(?!frontend\)).)*?) File "([^"]+)", line (\d+)', text):  # numba's innermost
        return f"numba cannot compile {Path(found[2]).name}, line {found[3]}: {found[1][:300]}"
    places = [
        f" ({Path(frame.f_code.co_filename).name}, line {line})"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if frame.f_globals.get("__name__", "").startswith(("kaczbench_plugin_", "__main__"))
    ]
    return f"{type(error).__name__}: {text[:400]}{places[-1] if places else ''}"
