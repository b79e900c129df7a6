"""Read an expression of a kernel, once numba has typed it: which operations it makes, and how they are priced."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numba.core import ir, types

from ....problems.linalg.work import spend
from .prices import ENTRYWISE, FORMULAS, FREE, Formula

OPERATORS = {"_operator", "math", "cmath"}
LIBRARIES = {"builtins", "numpy", "random", *OPERATORS}
CONSTRUCTORS = (types.NumberClass, types.NamedTupleClass, types.ExceptionClass)
CONTAINERS = (types.List, types.ListType, types.Set, types.DictType, types.NumPyRandomGeneratorType)

# Functions that cost nothing where they are called: kernels, which count themselves, and intrinsics.
ACCOUNTED: set[Any] = set()


class Price(NamedTuple):
    each: int = 0  # for each entry of the result
    formula: Formula | None = None  # in the shapes of `operands`
    operands: tuple[ir.Var, ...] = ()
    stated: ir.Var | None = None  # the argument of `spend`
    unknown: str = ""  # the name of what has no price


def price(expression: Any, result: Any, type_of: Callable[[str], Any]) -> Price:
    if expression.op == "arrayexpr":  # several entrywise operations, fused into one loop
        functions = list(_fused(expression.expr))
        if foreign := [function for function in functions if not _is_entrywise(function)]:
            return Price(unknown=_name(foreign[0]))
        return _entrywise(functions, [result, *(type_of(var.name) for var in expression.list_vars())])
    if expression.op in ("binop", "inplace_binop"):
        return _applied(expression.fn, (expression.lhs, expression.rhs), result, type_of)
    if expression.op != "call":
        return Price()
    callee = type_of(expression.func.name)
    operands = (*expression.args, *(value for _, value in expression.kws))
    if isinstance(callee, CONSTRUCTORS):
        return Price()
    if isinstance(callee, types.BoundFunction):
        return _method(callee, (expression.func, *operands))
    if not isinstance(callee, types.Function):  # such as a function of numba.njit, which does not count itself
        return Price(unknown=_name(getattr(callee, "dispatcher", callee)))
    if callee.typing_key is spend:
        return Price(stated=operands[0])
    if callee.typing_key in ACCOUNTED:
        return Price()
    if expression.vararg:
        return Price(unknown=f"{_name(callee.typing_key)}(*arguments)")
    return _applied(callee.typing_key, operands, result, type_of)


def _applied(function: Any, operands: tuple[ir.Var, ...], result: Any, type_of: Callable[[str], Any]) -> Price:
    name, kinds = _name(function), [type_of(operand.name) for operand in operands]
    if not isinstance(function, np.ufunc) and _library(function) not in LIBRARIES:
        return Price(unknown=name)
    if name in FORMULAS:
        spectral = name == "norm" and len(kinds) > 1 and getattr(kinds[0], "ndim", 0) > 1
        known = isinstance(kinds[0], types.Array) and not spectral
        return Price(formula=FORMULAS[name], operands=operands) if known else Price(unknown=name)
    if _is_entrywise(function) or name in ENTRYWISE or name == "pow":
        return _entrywise([function], [result, *kinds])
    on_scalars = not any(isinstance(kind, types.Array | types.List) for kind in kinds)  # as range and np.zeros are
    return Price() if name in FREE or on_scalars else Price(unknown=name)


def _method(callee: Any, operands: tuple[ir.Var, ...]) -> Price:
    """Of an array or a container, which is the first operand."""
    key = callee.typing_key
    name = key[-1] if isinstance(key, tuple) else str(key).rpartition(".")[-1]
    if isinstance(callee.this, types.Array) and name == "dot":
        return Price(formula=FORMULAS[name], operands=operands)
    free = isinstance(callee.this, CONTAINERS) or (isinstance(callee.this, types.Array) and name in FREE)
    return Price() if free else Price(unknown=name)


def _entrywise(functions: list[Any], kinds: list[Any]) -> Price:
    numbers = [getattr(kind, "dtype", kind) for kind in (getattr(kind, "type", kind) for kind in kinds)]
    operations = sum(_name(function) not in FREE for function in functions)
    if any(isinstance(number, types.Complex) for number in numbers):
        return Price(4 * operations)
    return Price(operations if any(isinstance(number, types.Float) for number in numbers) else 0)


def _fused(tree: Any) -> Iterator[Any]:
    if isinstance(tree, tuple):
        function, branches = tree
        yield function
        for branch in branches:
            yield from _fused(branch)


def _is_entrywise(function: Any) -> bool:
    return isinstance(function, np.ufunc) or _library(function) in OPERATORS


def _library(function: Any) -> str:
    owner = getattr(function, "__self__", None)  # np.random.rand is a method
    module = getattr(function, "__module__", None) or type(owner).__module__
    return module.partition(".")[0] if callable(function) else ""


def _name(function: Any) -> str:
    return getattr(function, "__name__", str(function))
