"""The user's functions that a loop calls. They are translated as the loop is, and need no mark."""

import ast
import hashlib
from types import FunctionType
from typing import Any

import numpy as np
from numba.extending import register_jitable

from ..core.compiling.compiler import COUNTED
from ..core.compiling.prices import ACCOUNTED
from ..core.user_code import as_helper, code_of, definition, refusal, remade, surroundings, with_helpers
from .idioms import translate
from .uses import value_of, yields


class Helpers:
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
        ACCOUNTED.add(kernel)
        register_jitable(**COUNTED, boundscheck=True)(kernel)
        return kernel


def holds_arrays(function: Any) -> bool:
    """As a closure from the set-up does. It would have to be compiled again for each problem."""
    helper = as_helper(function)
    held = [surroundings(helper).get(name) for name in helper.__code__.co_freevars] if helper else []
    return any(getattr(value, "ndim", 0) or isinstance(value, list) for value in held)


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
