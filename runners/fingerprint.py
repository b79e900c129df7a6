"""Hashes of data and of a user's code, under which trials are stored."""

import hashlib
import sys
import sysconfig
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from ..problems.catalogue import Stored
from ..problems.system import System

LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def of_data(data: Stored) -> str:
    """By the values, whatever file or layout they came from."""
    content = data.content
    A = content.A if isinstance(content, System) else content
    arrays: list[Any] = [A] if isinstance(A, np.ndarray) else [A.data, A.indices, A.indptr]
    facts: list[Any] = [A.shape, data.notes]
    if isinstance(content, System):
        vectors = [content.b, content.x0, content.solution, content.given_truth]
        arrays += [vector for vector in vectors if vector is not None]
        facts += [
            content.kind,
            content.pinned,
            content.classifies,
            content.notes,
            [vector is None for vector in vectors],
        ]
    digest = hashlib.sha256(repr(facts).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array).data)
    return digest.hexdigest()


def of_instance(data: Stored) -> str:
    """`of_data`, which seeds the trials of a system in memory, with what else it says of itself."""
    content = data.content
    facts = (content.noise, content.image_shape) if isinstance(content, System) else (None, None)
    return of_data(data) if facts == (None, None) else hashlib.sha256(f"{of_data(data)}{facts}".encode()).hexdigest()


class Fingerprint:
    """Of a function's code, and of the helpers, classes and values that it names.

    It cannot see what is read at run time, such as a file; store.py repeats a trial for that. It leaves out file
    names and line numbers, so the same cell in a restarted notebook finds its stored trials.
    """

    def __init__(self, root: Any) -> None:
        self.modules: set[ModuleType] = set()  # the user's own, which a worker may not have
        seen: dict[int, tuple[int, Any]] = {}  # holding an object keeps its id its own
        digest, stack = hashlib.sha256(), [root]
        while stack:
            value = stack.pop()
            if isinstance(value, str | int | float | None):
                digest.update(ascii([value]).encode())
            elif isinstance(value, bytes):
                digest.update(value)
            elif isinstance(value, tuple):  # not noted as seen: Python shares equal tuples as it pleases
                stack += [*value, len(value)]
            elif id(value) in seen:
                stack.append(seen[id(value)][0])
            else:
                seen[id(value)] = len(seen), value
                parts = self._parts(value)
                stack += [*parts, len(parts), type(value).__name__]
        self.digest = digest.hexdigest()

    def _parts(self, value: Any) -> list[Any]:
        if isinstance(value, list | Mapping):
            return list(value.items() if isinstance(value, Mapping) else value)
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        if isinstance(value, CodeType):
            return [value.co_code, value.co_exceptiontable, value.co_consts, value.co_names, value.co_varnames]
        if isinstance(value, FunctionType | type | ModuleType) and not self._is_the_user_s(value):
            return [getattr(value, "__module__", ""), getattr(value, "__qualname__", value.__name__)]
        if isinstance(value, FunctionType):
            return [value.__code__, value.__defaults__, value.__kwdefaults__, value.__closure__, _read(value)]
        if isinstance(value, type | ModuleType):
            own = [(key, item) for key, item in vars(value).items() if key[:2] != "__" or callable(item)]
            return [value.__name__, getattr(value, "__bases__", ()), *own]
        if is_dataclass(value):
            return [type(value), *(getattr(value, field.name, None) for field in fields(value))]
        try:
            for name in ("cell_contents", "fget", "__wrapped__"):  # a closure, a property, numba.njit and the like
                if name in dir(value):
                    return [getattr(value, name)]
            return [value.__reduce_ex__(4)]  # what pickle would save
        except Exception:  # such as a lock
            return []

    def _is_the_user_s(self, value: Any) -> bool:
        module = value if isinstance(value, ModuleType) else sys.modules.get(value.__module__ or "")
        if module is None or module.__name__ == "__main__":
            return True
        file, is_ours = getattr(module, "__file__", None), module.__name__.partition(".")[0] == "kaczbench"
        if not file or file.startswith(LIBRARIES) or "site-packages" in file or is_ours:
            return False
        self.modules.add(module)
        return True


def _read(function: FunctionType) -> dict[str, Any]:
    """The globals that a function's code names, and that of the functions inside it."""
    names, queue = set(), [function.__code__]
    while queue:
        code = queue.pop()
        names.update(code.co_names)
        queue += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return {name: function.__globals__[name] for name in sorted(names & function.__globals__.keys())}
