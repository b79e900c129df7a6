"""Kernels count their own multiply-adds as they run.

numba translates a kernel expression by expression, and here each one also adds its price to a local integer. That
is before any optimisation, so the count does not depend on the processor. LLVM then takes the additions out of the
loops: a row of n entries costs one addition of n.

A kernel hands its count to its caller in the slot that numba's calling convention keeps for an exception, which is
unused on a normal return. So kernels keep their signatures, and threads share nothing.
"""

from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering
from numba.extending import intrinsic

from .operations import ACCOUNTED, Price, price

INTEGER: Any = ir.IntType(64)
NORMAL_RETURNS = (0, -2, -3)  # a value, None, and the end of a generator
UNCOUNTABLE = -(2**62)  # where a count starts if it would miss something, so that it stays negative

_unpriced: dict[str, set[str]] = {}  # by the LLVM name of each counting function: what it calls that has no price


def _so_far(_: Any) -> Any:
    """The multiply-adds of this call of the function that asks, or a negative number if they cannot be counted."""
    return numba.int64(), lambda context, builder, signature, arguments: builder.load(builder.function.counter)


multiply_adds_so_far: Any = intrinsic(_so_far)
ACCOUNTED.add(multiply_adds_so_far)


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
        cost = price(expr, resty, self.typeof)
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
        return value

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
        if missed := _unpriced[call.callee.name]:
            self.unpriced |= missed
            return
        slot = call.args[1]
        self.builder.position_before(call)
        self.builder.store(slot.type.pointee(None), slot)
        self.builder.position_after(call)
        self._add(self.builder.ptrtoint(self.builder.load(slot), INTEGER))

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
