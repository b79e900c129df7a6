"""Kernels count their own multiply-adds as they run.

numba translates a kernel expression by expression, and here each one also adds its price to a local integer. That
is before any optimisation, so the count does not depend on the processor. LLVM then takes the additions out of the
loops: a row of n entries costs one addition of n.

A kernel hands its count to its caller in the slot that numba's calling convention keeps for an exception, which is
unused on a normal return. So kernels keep their signatures, and threads share nothing.

This is the adapter to numba's compiler, whose names are private. compiler.py does without it if it cannot be imported,
or if it miscounts a known case.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering

from ....problems.linalg.work import spend
from .prices import ACCOUNTED, ENTRYWISE, FORMULAS, FREE, UNCOUNTABLE, Formula

INTEGER: Any = ir.IntType(64)
NORMAL_RETURNS = (0, -2, -3)  # a value, None, and the end of a generator
OPERATORS = {"_operator", "math", "cmath"}
LIBRARIES = {"builtins", "numpy", "random", *OPERATORS}
CONSTRUCTORS = (types.NumberClass, types.NamedTupleClass, types.ExceptionClass)
CONTAINERS = (types.List, types.ListType, types.Set, types.DictType, types.NumPyRandomGeneratorType)
NO_ARITHMETIC = frozenset(
    """
    unary cast getattr getitem static_getitem typed_getitem build_tuple build_list build_set build_map
    getiter iternext exhaust_iter pair_first pair_second make_function phi null undef dummy
    """.split()  # noqa: SIM905
)

_unpriced: dict[str, set[str]] = {}  # by the LLVM name of each counting function: what it calls that has no price


class Price(NamedTuple):
    each: int = 0  # for each entry of the result
    formula: Formula | None = None  # in the shapes of `operands`
    operands: tuple[Any, ...] = ()
    stated: Any = None  # the argument of `spend`
    unknown: str = ""  # the name of what has no price


def unpriced(compiled: Any) -> list[str]:
    """What keeps a compiled function from being counted."""
    functions = (overload.fndesc.llvm_func_name for overload in compiled.overloads.values())
    return sorted({name for function in functions for name in _unpriced.get(function, ())})


class _CountingLower(Lower):
    builder: Any
    function: Any

    def setup_function(self, fndesc: Any) -> None:
        super().setup_function(fndesc)
        self.function.counter = cgutils.alloca_once(self.builder, INTEGER)
        # A generator is two functions, one that makes it and one that resumes it. They share a set.
        self.unpriced = _unpriced[self.function.name] = getattr(self, "unpriced", set())
        self.states_its_work = False

    def lower_expr(self, resty: Any, expr: Any) -> Any:
        value = super().lower_expr(resty, expr)
        try:
            self._bill(_price(expr, resty, self.typeof), resty, value)
        except Exception as error:  # numba has changed in a way that the known case did not meet
            self.unpriced.add(f"what this release of numba hides ({type(error).__name__})")
        return value

    def _bill(self, cost: Price, resty: Any, value: Any) -> None:
        if cost.unknown:
            self.unpriced.add(cost.unknown)
        elif cost.stated:
            amount, kind = self.loadvar(cost.stated.name), self.typeof(cost.stated.name)
            self._add(self.context.cast(self.builder, amount, kind, numba.int64))
            self.states_its_work = True
        elif cost.formula:
            self._add(self._by_formula(cost))
        elif cost.each:
            entries = self._array(resty, value).nitems if isinstance(resty, types.Array) else INTEGER(1)
            self._add(self.builder.mul(entries, INTEGER(cost.each)))

    def post_lower(self) -> None:
        super().post_lower()
        if self.states_its_work:
            self.unpriced.clear()
        builder, resume = self.builder, self.builder.block
        for instruction in [instruction for block in self.function.blocks for instruction in block.instructions]:
            if isinstance(instruction, ir.CallInstr) and getattr(instruction.callee, "name", "") in _unpriced:
                self._collect(instruction)
            elif isinstance(instruction, ir.Ret):
                self._hand_over(instruction)
        with builder.goto_entry_block():
            builder.store(INTEGER(UNCOUNTABLE if self.unpriced else 0), self.function.counter)
        builder.position_at_end(resume)

    def _collect(self, call: Any) -> None:
        """Take the callee's count out of the slot, where a later `try` would mistake it for an exception."""
        builder, slot, missed = self.builder, call.args[1], _unpriced[call.callee.name]
        empty = slot.type.pointee(None)
        self.unpriced |= missed
        builder.position_before(call)
        builder.store(empty, slot)
        builder.position_after(call)
        held = builder.load(slot)
        builder.store(builder.select(builder.icmp_signed(">", call, call.type(0)), held, empty), slot)
        if not missed:
            self._add(builder.ptrtoint(held, INTEGER))

    def _hand_over(self, exit: Any) -> None:
        if getattr(exit.return_value, "constant", None) in NORMAL_RETURNS:
            slot = self.function.args[1]
            self.builder.position_before(exit)
            self.builder.store(self.builder.inttoptr(self.builder.load(self.function.counter), slot.type.pointee), slot)

    def _add(self, amount: Any) -> None:
        self.builder.store(self.builder.add(self.builder.load(self.function.counter), amount), self.function.counter)

    def _by_formula(self, cost: Price) -> Any:
        first, second, *_ = [*(self._shape(operand.name) for operand in cost.operands), []]
        m, n = [INTEGER(1), *first][-2:]
        k = second[1] if len(second) == 2 else INTEGER(1)
        return self.context.compile_internal(self.builder, cost.formula, numba.int64(*[numba.int64] * 3), [m, n, k])

    def _shape(self, variable: str) -> list[Any]:
        kind = self.typeof(variable)
        kind = getattr(kind, "this", kind)  # a bound method holds its array
        if not isinstance(kind, types.Array):
            return []
        return cgutils.unpack_tuple(self.builder, self._array(kind, self.loadvar(variable)).shape)

    def _array(self, kind: Any, value: Any) -> Any:
        return self.context.make_array(kind)(self.context, self.builder, value)


@register_pass(mutates_CFG=True, analysis_only=False)
class _CountingLowering(NativeLowering):
    _name = "counting_lowering"
    lowering_class: Any = _CountingLower


class Counting(CompilerBase):
    """numba's own pipeline, with that translation. Give it as `pipeline_class`."""

    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [(_CountingLowering if p is NativeLowering else p, text) for p, text in pipeline.passes]
        pipeline.finalize()
        return [pipeline]


def _price(expression: Any, result: Any, type_of: Callable[[str], Any]) -> Price:
    if expression.op == "arrayexpr":  # several entrywise operations, fused into one loop
        functions = list(_fused(expression.expr))
        if foreign := [function for function in functions if not _is_entrywise(function)]:
            return Price(unknown=_name(foreign[0]))
        return _entrywise(functions, [result, *(type_of(var.name) for var in expression.list_vars())])
    if expression.op in ("binop", "inplace_binop"):
        return _applied(expression.fn, (expression.lhs, expression.rhs), result, type_of)
    if expression.op != "call":
        return Price() if expression.op in NO_ARITHMETIC else Price(unknown=expression.op)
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


def _applied(function: Any, operands: tuple[Any, ...], result: Any, type_of: Callable[[str], Any]) -> Price:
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


def _method(callee: Any, operands: tuple[Any, ...]) -> Price:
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
