"""A generator in two parts: its set-up, which stays Python, and its loop, from the first statement that yields."""

import ast
import builtins
import copy
import hashlib
import inspect
import os
import re
import warnings
from collections.abc import Callable
from functools import cached_property
from types import CodeType, FunctionType
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

from ..core.compiling.compiler import COUNTED, OPTIONS, Compiled
from ..core.compiling.prices import ACCOUNTED
from ..core.user_code import as_helper, refusal, surroundings, text, with_helpers
from . import pauses
from .internals import ADVICE
from .rewriting import names, parsed, translate, value_of, yields

PLACE = re.compile(r'File "([^"]+)", line (\d+)|During: [^\n]* at ([^\n]+) \((\d+)\)')
SPARSE = "a sparse matrix can be indexed by rows, transposed and multiplied by a vector; do the rest before the loop"
REASONS = (  # the first that matches is given
    (rf"{ADVICE}(.*)", "{0}"),
    (r"Untyped global name '(\w+)'", "numba does not know {0}; use it before the loop, or write it out"),
    (r"Cannot unify (.*) and (.*) for '(\w+)", "{2} is both {0} and {1}; give it one type, from before the loop on"),
    (r"Unknown attribute '(\w+)' of type Module\(<module '([\w.]+)'", "numba does not have {1}.{0}"),
    (r"Use of unsupported NumPy function '([\w.]+)'", "numba does not have {0}"),
    (r"(?:Unknown attribute|>>>|Invalid use of|argument\(s\)).*(?:ByRows|ByColumns)", SPARSE),
    (r"Unknown attribute '(\w+)' of type (.*)", "numba has no .{0} for {1}"),
    (r">>> (.*)", "numba does not have {0}"),
    (r"^(?!Failed in)\s*(\S.*)", "{0}"),
)


class NeedsNumPy(Exception):
    """Why the translation must not run, though the method is sound."""


class Program:
    def __init__(self, generator: Callable[..., Any]) -> None:
        self.generator, self.name, self.file = generator, generator.__name__, generator.__code__.co_filename
        self._tree = definition(generator)
        body = self._tree.body
        first = next(k for k, statement in enumerate(body) if any(yields(statement)))
        self.line = body[first].lineno
        self._check_yields(body[first:])
        self._loop = _with_inner_functions(body[:first], body[first:])
        self._reads = sorted(names(self._loop) - set(map(_defined, self._loop)))
        self._setup = _with_inner_functions(body[:first], [s for s in body[:first] if not _defined(s)])
        self._compiled: dict[Any, Compiled] = {}

    def _check_yields(self, loop: list[ast.stmt]) -> None:
        alone = {node.value for statement in loop for node in ast.walk(statement) if isinstance(node, ast.Expr)}
        for node in (node for statement in loop for node in yields(statement)):
            if isinstance(node, ast.YieldFrom) or node not in alone:
                raise refusal(self.file, node.lineno, "write each yield as a statement of its own, `yield x`")

    def line_of(self, name: str) -> int:
        """Where the loop first uses a variable."""
        nodes = (node for statement in self._loop for node in ast.walk(statement))
        return min(node.lineno for node in nodes if isinstance(node, ast.Name) and node.id == name)

    def setup(self) -> Callable[..., dict[str, Any] | None]:
        """A function with the generator's arguments, which returns its variables."""
        return remade(self.generator, self._setup_code, surroundings(self.generator))

    @cached_property
    def _setup_code(self) -> Any:
        ending = ast.copy_location(ast.Return(ast.Call(ast.Name("locals", ast.Load()), [], [])), self._loop[-1])
        return code_of(self._tree, [*self._setup, ending], self.file)

    @cached_property
    def _floats(self) -> set[str]:
        """The parameters that are floats by default. A sweep over [0, 0.5] then needs one compilation."""
        defaults = self.generator.__kwdefaults__ or {}
        return {name for name in defaults if isinstance(defaults[name], float)} - names([self._tree], ast.Store)

    def loop(self, variables: dict[str, Any]) -> tuple[Compiled, dict[str, Any]]:
        """The loop for the variables that a set-up has left, and those of them that it takes."""
        own = self.generator.__code__.co_varnames + self.generator.__code__.co_cellvars
        visible = {name: value for name, value in surroundings(self.generator).items() if name not in own} | variables
        read = {name: visible[name] for name in self._reads if name in visible}
        known = {name: value for name, value in read.items() if callable(value) or inspect.ismodule(value)}
        data = {name: value for name, value in read.items() if name not in known}
        data |= {name: float(data[name]) for name in self._floats if type(data.get(name)) is int}
        for name in known.keys() & variables.keys():
            helper = as_helper(known[name])
            held = {free: surroundings(helper).get(free) for free in helper.__code__.co_freevars} if helper else {}
            # numba takes what a closure holds for constant.
            inner = helper and helper.__code__.co_qualname.startswith(f"{self.name}.<locals>.")
            if inner and (stale := held.keys() & names(self._loop, ast.Store)):
                raise NeedsNumPy(f"{name} reads {min(stale)}, which the loop changes; pass it as an argument")
            if any(getattr(value, "ndim", 0) or isinstance(value, list) for value in held.values()):
                reason = f"{name} holds arrays of its own; pass them to it, or define it directly in {self.name}"
                raise refusal(self.file, self.line_of(name), reason)
        key = tuple(data), frozen(self._loop, known)
        if key not in self._compiled:
            self._compiled[key] = Compiled(self._translated(known, list(data)), None, allocates=True, checked=True)
        return self._compiled[key], data

    def mentioned(self, *words: str, in_setup: bool = False) -> str:
        """The first of these words that the loop or a helper holds, if any."""
        found = re.findall(r"\w+", " ".join(map(ast.unparse, [self._tree] if in_setup else self._loop)))
        found += [name for helper in with_helpers(self.generator)[1:] for name in helper.__code__.co_names]
        return next((word for word in words if word in found), "")

    def specialise(self, loop: Compiled, arguments: list[Any]) -> Any:
        try:
            with warnings.catch_warnings(action="ignore", category=numba.NumbaWarning):
                return loop.specialise(*arguments)
        except (AttributeError, ImportError, TypeError) as error:  # not how numba objects to a user's code
            raise NeedsNumPy(f"the translator fails with numba {numba.__version__} ({error})") from None
        except Exception as error:  # numba raises many kinds besides its own
            files = {function.__code__.co_filename for function in with_helpers(self.generator)}
            raise refusal(*_explained(error, files, (self.file, self.line))) from None

    def _translated(self, known: dict[str, Any], variables: list[str]) -> Callable[..., Any]:
        (tree,) = parsed(f"def {self._tree.name}({', '.join([*pauses.ARGUMENTS, *variables])}): pass", self._tree)
        tree.body, known = copy.deepcopy(self._loop), known | pauses.NAMES
        translate(tree, self.file, known, Helpers().kernel, matrix=self.generator.__code__.co_varnames[0])
        loop = remade(self.generator, code_of(tree, pauses.with_pauses(tree.body, variables), self.file), known)
        loop.__defaults__ = loop.__kwdefaults__ = None
        return loop


def _defined(statement: ast.stmt) -> str:
    """The name of the function that it defines, if it does."""
    match statement:
        case ast.FunctionDef(name) | ast.Assign([ast.Name(name)], ast.Lambda()):
            return name
    return ""


def _with_inner_functions(setup: list[ast.stmt], part: list[ast.stmt]) -> list[ast.stmt]:
    """`part`, and the functions of the set-up that it needs."""
    while needed := [s for s in setup if _defined(s) in names(part) and s not in part]:
        part = needed + part
    return sorted(part, key=lambda statement: (statement.lineno, statement.col_offset))


class Helpers:
    """The user's functions that a loop calls. They are translated as the loop is, and need no mark."""

    def __init__(self) -> None:
        self._kernels: dict[FunctionType, FunctionType | None] = {}  # None while it is being translated

    def kernel(self, function: Any) -> Any:
        """The kernel for a helper. Any other function is left as it is."""
        helper = as_helper(function)
        if helper is None:
            return function
        if helper not in self._kernels:
            self._kernels[helper] = None
            self._kernels[helper] = self._translated(helper)
        if self._kernels[helper] is None:  # compiled code would crash where Python has its limit of depth
            code = helper.__code__
            raise refusal(code.co_filename, code.co_firstlineno, f"{code.co_name} calls itself; write it as a loop")
        return self._kernels[helper]

    def _translated(self, helper: FunctionType) -> FunctionType:
        tree, file, own = definition(helper), helper.__code__.co_filename, helper.__code__.co_varnames
        if any(any(yields(statement)) for statement in tree.body):
            raise refusal(file, tree.lineno, "a helper cannot yield; let it return")
        known = {name: value for name, value in surroundings(helper).items() if name not in own}
        translate(tree, file, known, self.kernel)
        kernel = remade(helper, code_of(tree, tree.body, file), known)
        # A count is handed over in the slot for an exception, where `try` would take it for one.
        counted = not any(isinstance(node, ast.Try) for node in ast.walk(tree))
        ACCOUNTED.update([kernel] if counted else [])
        register_jitable(**(COUNTED if counted else OPTIONS), boundscheck=True)(kernel)
        return kernel


def frozen(loop: list[ast.stmt], known: dict[str, Any]) -> tuple[Any, ...]:
    """All that numba takes for constant in the loop and its helpers. A notebook may change it between runs."""
    nodes = (node for statement in loop for node in ast.walk(statement))
    values = [value_of(node, known) for node in nodes if isinstance(node, ast.Name | ast.Attribute)]
    helpers = [each for helper in map(as_helper, values) if helper for each in with_helpers(helper)]
    values += [value for helper in helpers for value in (helper, *surroundings(helper).values())]
    return tuple(map(_identity, values))


def _identity(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype, hashlib.sha256(value.tobytes()).digest()
    if isinstance(value, FunctionType):
        return value.__code__, repr(value.__defaults__)
    return repr(value)


def definition(function: Any) -> ast.FunctionDef:
    """A new syntax tree of the function, with the line numbers of its file, and without decorators."""
    code = function.__code__
    for node in ast.walk(ast.parse(text(function))):
        if isinstance(node, ast.FunctionDef) and [*node.decorator_list, node][0].lineno == code.co_firstlineno:
            node.decorator_list = []
            return node
    raise refusal(code.co_filename, code.co_firstlineno, "write this function with def")


def code_of(tree: ast.FunctionDef, body: list[ast.stmt], file: str) -> CodeType:
    """Of that function, with another body."""
    function = copy.copy(tree)
    function.body = body
    module = compile(ast.fix_missing_locations(ast.Module([function], [])), file, "exec", dont_inherit=True)
    return next(code for code in module.co_consts if isinstance(code, CodeType) and code.co_name == tree.name)


def remade(original: Any, code: CodeType, known: dict[str, Any]) -> FunctionType:
    """`original`, with other code, and `known` for its globals."""
    scope = known | {"__name__": original.__module__, "__builtins__": builtins}
    function = FunctionType(code, scope, original.__name__, original.__defaults__)
    function.__kwdefaults__ = original.__kwdefaults__
    return function


def _explained(error: Exception, files: set[str], default: tuple[str, int]) -> tuple[str, int, str]:
    """numba's pages about a failure, as the innermost file and line among the user's `files`, and the reason."""
    pages = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    places = [(found[1] or found[3], int(found[2] or found[4])) for found in PLACE.finditer(pages)]
    files = set(map(os.path.abspath, files))  # numba makes paths relative
    file, line = next((place for place in places if os.path.abspath(place[0]) in files), default)
    for pattern, wording in REASONS:
        if found := re.search(pattern, pages, re.MULTILINE):
            return file, line, _plain(wording.format(*found.groups()))[:300]
    return file, line, type(error).__name__


def _plain(reason: str) -> str:
    reason = re.sub(r"array\((\w+), (\d)d, \w\)", r"\2-D \1 array", reason)
    return re.sub(r"Literal\[\w+\]\((.*?)\)", r"\1", reason)
