"""The text of a user's function and of its helpers, kept for `compile=True` before their files can change."""

import ast
import inspect
import linecache
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from ...problems.support.errors import InputError

LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
UNCOMPILED = "ran in NumPy, not compiled"  # in a note, if compile=True could not be honoured


class CannotCompile(InputError):
    pass


def refusal(file: str, line: int, reason: str) -> CannotCompile:
    return CannotCompile(f"cannot compile {Path(file).name}, line {line}: {reason}")


def text(function: Any) -> str:
    """Of its file or cell. It is kept on the function, and so reaches workers and outlasts edits to the file."""
    code = function.__code__
    if vars(function).get("compiled_from", [None])[0] != code:
        module = sys.modules.get(function.__module__)
        linecache.checkcache(code.co_filename)
        found = getattr(module, "__source__", "") or "".join(linecache.getlines(code.co_filename))
        if not found:
            raise CannotCompile(f"compile=True needs the source of {code.co_name}: define it in a file or a notebook")
        if not _defines(found, code):
            raise refusal(code.co_filename, code.co_firstlineno, "the file has changed since it was loaded")
        function.compiled_from = code, found
    return function.compiled_from[1]


def _defines(source: str, code: CodeType) -> bool:
    with suppress(SyntaxError):
        whole = compile(source, "", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
        return any(_outline(candidate) == _outline(code) for candidate in _nested(whole))
    return False


def _outline(code: CodeType) -> tuple[Any, ...]:
    """Not the bytecode, which varies with what else was compiled at the time."""
    numbers = [constant for constant in code.co_consts if isinstance(constant, int | float)]
    return code.co_name, code.co_firstlineno, code.co_names, code.co_varnames, numbers


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def surroundings(function: Any) -> dict[str, Any]:
    """The globals and the variables of enclosing functions that its code names, as they are now."""
    names = sorted({name for code in _nested(function.__code__) for name in code.co_names})
    found = {name: function.__globals__[name] for name in names if name in function.__globals__}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            found[name] = cell.cell_contents
    return found


def as_helper(value: Any) -> FunctionType | None:
    """The user's own function, if that is what `value` is, whether plain, a @kernel or under numba.njit."""
    function = getattr(value, "py_func", value) if callable(value) else None
    if not isinstance(function, FunctionType) or (function.__module__ or "").startswith("kaczbench."):
        return None
    return None if function.__code__.co_filename.startswith(LIBRARIES) else function


def with_helpers(function: Any) -> list[Any]:
    """The function, and all of the user's that it may call."""
    found = [function]
    for caller in found:
        attributes = {name for code in _nested(caller.__code__) for name in code.co_names}
        values = list(surroundings(caller).values())
        values += [vars(module).get(name) for module in values if inspect.ismodule(module) for name in attributes]
        found += [helper for helper in dict.fromkeys(map(as_helper, values)) if helper and helper not in found]
    return found


def keep_texts(function: Any) -> None:
    for each in with_helpers(function):
        with suppress(CannotCompile):  # it is raised again if the loop needs this one
            text(each)
