"""Hashes of a user's objects, which change whenever what the object computes could change."""

import hashlib
import inspect
import sys
import sysconfig
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import joblib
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
        vectors = [content.b, content.x0, content.solution, content.truth]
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


class Fingerprint:
    """Of a function's code, defaults and closure, and of the globals that it reads: helpers, classes and values.

    It leaves out file names and line numbers, so the same cell in a restarted notebook finds its stored trials.
    """

    def __init__(self, value: Any) -> None:
        self.modules: set[ModuleType] = set()  # the user's own, which a worker may not have
        self._seen: dict[int, Any] = {}
        self.digest = hashlib.sha256("\0".join(self._parts(value)).encode()).hexdigest()

    def _parts(self, value: Any) -> Iterator[str]:
        if isinstance(value, str | bytes | int | float | None):
            yield repr(value)
        elif isinstance(value, frozenset | set):
            yield from sorted("".join(self._parts(item)) for item in value)
        elif (inner := self._contents(value)) is not None:
            yield f"{type(value).__name__}({len(inner)})"
            for item in inner:
                yield from self._parts(item)
        else:
            yield _hash_of_state(value)

    def _contents(self, value: Any) -> list[Any] | None:
        """What defines an object that is made of others."""
        if isinstance(value, tuple):
            return list(value)
        if isinstance(value, CodeType):
            return [value.co_code, value.co_exceptiontable, value.co_consts, value.co_names, value.co_varnames]
        if id(value) in self._seen:
            return [list(self._seen).index(id(value))]
        self._seen[id(value)] = value  # kept alive, so that its id stays its own
        if isinstance(value, FunctionType | type | ModuleType) and not self._is_the_user_s(value):
            return [getattr(value, "__module__", ""), getattr(value, "__qualname__", value.__name__)]
        if isinstance(value, FunctionType):
            closure = [_held(cell) for cell in value.__closure__ or ()]
            return [value.__name__, value.__code__, value.__defaults__, value.__kwdefaults__, closure, _read(value)]
        if isinstance(value, type | ModuleType):
            members = {key: item for key, item in vars(value).items() if _is_written(key, item)}
            return [value.__name__, getattr(value, "__bases__", ()), members]
        return self._wrapped(value)

    def _wrapped(self, value: Any) -> list[Any] | None:
        if isinstance(value, list):
            return value
        if isinstance(value, Mapping):
            return list(value.items())
        if isinstance(value, partial):
            return [value.func, value.args, value.keywords]
        if isinstance(value, MethodType):
            return [value.__func__, value.__self__]
        if isinstance(value, property):
            return [value.fget]
        if is_dataclass(value):
            return [type(value), *(getattr(value, field.name) for field in fields(value))]
        if hasattr(value, "__wrapped__"):  # numba.njit and functools.cache
            return [value.__wrapped__]
        return [type(value), getattr(value, "__dict__", None)] if self._is_the_user_s(type(value)) else None

    def _is_the_user_s(self, value: Any) -> bool:
        module = value if isinstance(value, ModuleType) else sys.modules.get(value.__module__ or "")
        if module is None or module.__name__ == "__main__":
            return True
        file = getattr(module, "__file__", None)
        if not file or file.startswith(LIBRARIES) or "site-packages" in file:
            return False
        if module.__name__.partition(".")[0] == "kaczbench":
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


def _is_written(key: str, member: Any) -> bool:
    """As opposed to what Python adds to a class or a module."""
    if inspect.ismemberdescriptor(member) or key == "_abc_impl":
        return False
    return not key.startswith("__") or isinstance(member, FunctionType)


def _held(cell: Any) -> Any:
    try:
        return cell.cell_contents
    except ValueError:  # not assigned yet
        return None


def _hash_of_state(value: Any) -> str:
    try:
        return str(joblib.hash(value))
    except Exception:  # what cannot be read may have changed
        return uuid.uuid4().hex
