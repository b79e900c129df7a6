"""A generator in two parts: its set-up, which stays Python, and its loop, from the first statement that yields."""

import ast
import builtins
import copy
import hashlib
import inspect
import warnings
from collections.abc import Callable
from functools import cached_property
from types import CodeType, FunctionType
from typing import Any

import numpy as np
from numba.core.errors import NumbaWarning
from numba.extending import register_jitable

from ..audit import Work, own_work
from ..compiler import COUNTED, Compiled
from ..operations import ACCOUNTED
from . import pauses
from .failures import explained
from .idioms import translate
from .source import as_helper, definition, refusal, surroundings, with_helpers
from .uses import names, yields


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
        self._kernels: dict[Any, Any] = {}
        self._frozen: Any = None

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
        return _function(self._setup_code, self.generator, surroundings(self.generator))

    @cached_property
    def _setup_code(self) -> Any:
        ending = ast.copy_location(ast.Return(ast.Call(ast.Name("locals", ast.Load()), [], [])), self._loop[-1])
        return _code(self._tree, [*self._setup, ending], self.file)

    @cached_property
    def work_in_setup(self) -> Work:
        return own_work(self.setup())

    def loop(self, variables: dict[str, Any]) -> tuple[Compiled, dict[str, Any]]:
        """The loop for the variables that a set-up has left, and those of them that it takes."""
        own = self.generator.__code__.co_varnames + self.generator.__code__.co_cellvars
        visible = {name: value for name, value in surroundings(self.generator).items() if name not in own} | variables
        read = {name: visible[name] for name in self._reads if name in visible}
        known = {name: value for name, value in read.items() if callable(value) or inspect.ismodule(value)}
        data = {name: value for name, value in read.items() if name not in known}
        self._forget_if_changed(known)
        key = tuple(data), tuple(map(_identity, known.values()))
        if key not in self._compiled:
            self._compiled[key] = Compiled(self._translated(known, list(data)), None, allocates=True, checked=True)
        return self._compiled[key], data

    def specialise(self, loop: Compiled, arguments: list[Any]) -> Any:
        try:
            with warnings.catch_warnings(action="ignore", category=NumbaWarning):
                return loop.specialise(*arguments)
        except Exception as error:  # numba raises many kinds besides its own
            files = {self.file, *(helper.__code__.co_filename for helper in self._kernels)}
            raise explained(error, files, (self.file, self.line)) from None

    def _forget_if_changed(self, known: dict[str, Any]) -> None:
        """numba freezes what helpers read from outside, and a notebook may change that between runs."""
        helpers = [each for value in known.values() if (first := as_helper(value)) for each in with_helpers(first)]
        helpers += with_helpers(self.generator)[1:]
        frozen = [_identity(value) for helper in helpers for value in (helper, *surroundings(helper).values())]
        if frozen != self._frozen:
            self._frozen, self._compiled, self._kernels = frozen, {}, {}

    def _translated(self, known: dict[str, Any], variables: list[str]) -> Callable[..., Any]:
        tree = ast.parse(f"def {self._tree.name}({', '.join([*pauses.ARGUMENTS, *variables])}): pass").body[0]
        assert isinstance(tree, ast.FunctionDef)
        tree.body, known = copy.deepcopy(self._loop), known | pauses.NAMES
        translate(tree, self.file, known, self._kernel, matrix=self.generator.__code__.co_varnames[0])
        code = _code(ast.copy_location(tree, self._tree), pauses.with_pauses(tree.body, variables), self.file)
        return FunctionType(code, known | {"__name__": self.generator.__module__, "__builtins__": builtins})

    def _kernel(self, function: Any) -> Any:
        helper = as_helper(function)
        if helper and helper not in self._kernels:
            tree, known, file = definition(helper), surroundings(helper), helper.__code__.co_filename
            if any(any(yields(statement)) for statement in tree.body):
                raise refusal(file, tree.lineno, "a helper cannot yield; let it return")
            for name in helper.__code__.co_varnames:
                known.pop(name, None)
            self._kernels[helper] = kernel = _function(
                _code(tree, tree.body, file), helper, known
            )  # it may call itself
            translate(tree, file, known, self._kernel)
            kernel.__code__ = _code(tree, tree.body, file)
            ACCOUNTED.add(kernel)
            register_jitable(**COUNTED, boundscheck=True)(kernel)
        return self._kernels.get(helper, function)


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


def _identity(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype, hashlib.sha256(value.tobytes()).digest()
    if isinstance(value, FunctionType):
        return value.__code__, repr(value.__defaults__)
    return repr(value)


def _code(tree: ast.FunctionDef, body: list[ast.stmt], file: str) -> CodeType:
    function = copy.copy(tree)
    function.body = body
    module = compile(ast.fix_missing_locations(ast.Module([function], [])), file, "exec", dont_inherit=True)
    return next(code for code in module.co_consts if isinstance(code, CodeType) and code.co_name == tree.name)


def _function(code: CodeType, original: Any, known: dict[str, Any]) -> Any:
    known.update(__name__=original.__module__, __builtins__=builtins)
    function = FunctionType(code, known, original.__name__, original.__defaults__)
    function.__kwdefaults__ = original.__kwdefaults__
    return function
