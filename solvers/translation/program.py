"""A generator in two parts: its set-up, which stays Python, and its loop, from the first statement that yields."""

import ast
import copy
import inspect
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numba
from numba.core.errors import NumbaWarning

from ..core.compiling.compiler import Compiled
from ..core.user_code import code_of, definition, refusal, remade, surroundings, with_helpers
from . import pauses
from .failures import explained
from .helpers import Helpers, frozen, holds_arrays
from .idioms import translate
from .statements import parsed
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
        self._failures: dict[Any, tuple[str, int, str]] = {}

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
            if holds_arrays(known[name]):
                reason = f"{name} holds arrays of its own; pass them to it, or define it directly in {self.name}"
                raise refusal(self.file, self.line_of(name), reason)
        key = tuple(data), frozen(self._loop, known)
        if key not in self._compiled:
            self._compiled[key] = Compiled(self._translated(known, list(data)), None, allocates=True, checked=True)
        return self._compiled[key], data

    def specialise(self, loop: Compiled, arguments: list[Any]) -> Any:
        """A failure is remembered, as every trial would wait for it again."""
        key = loop, tuple(map(numba.typeof, arguments))
        if key not in self._failures:
            try:
                with warnings.catch_warnings(action="ignore", category=NumbaWarning):
                    return loop.specialise(*arguments)
            except Exception as error:  # numba raises many kinds besides its own
                files = {function.__code__.co_filename for function in with_helpers(self.generator)}
                self._failures[key] = explained(error, files, (self.file, self.line))
        raise refusal(*self._failures[key])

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
