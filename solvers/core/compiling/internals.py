"""What the kernels take from numba beyond its public interface, each with a fallback.

So a release that moves a private name may cost the count of passes, or some speed, and `notes` says which.
"""

import importlib
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from llvmlite import binding, ir
from numba.extending import get_cython_function_address, intrinsic, overload

from .prices import ACCOUNTED, UNCOUNTABLE

UNCOUNTED, SLOWER = "compiled steps have no passes", "compiled steps may be slower"
config: Any = getattr(numba, "config", None)  # its settings
losses: set[str] = set()  # what the fallbacks that are in use cost


def notes() -> list[str]:
    """For every result."""
    found = [f"{loss}, as numba {numba.__version__} differs from the releases that kaczbench knows" for loss in losses]
    if getattr(config, "OPT", 3) < 2 or getattr(config, "BOUNDSCHECK", False):
        found.append("compiled steps are slower than they could be; unset NUMBA_OPT and NUMBA_BOUNDSCHECK")
    return sorted(found)


def _private(module: str, name: str) -> Any:
    try:
        return getattr(importlib.import_module(module), name)
    except (ImportError, AttributeError):
        return None


def options(**wanted: Any) -> dict[str, Any]:
    """Those of these undocumented options that numba still takes."""
    known = _private("numba.core.cpu", "CPUTargetOptions")
    taken = {name: value for name, value in wanted.items() if hasattr(known, name)}
    if taken != wanted:
        losses.add(SLOWER)
    return taken


def direct_call(dispatcher: Any) -> Callable[..., Any]:
    """Its one compiled form. Dispatch takes time, and confuses two classes of one name, as when a cell is run again."""
    try:
        return dispatcher.get_overload(dispatcher.signatures[0])
    except AttributeError:
        losses.add(SLOWER)
        return dispatcher


@cache
def _counting() -> Any:
    """The module that counts multiply-adds, if it loads and gets a known case right. That is asked on first use."""
    try:
        from . import counting

        def inner(value: float) -> float:
            return value * value

        def case(value: float, times: int) -> tuple[float, int]:
            for _ in range(times):
                value = 0.5 * inner(value) + 1.0
            return value, multiply_adds_so_far()

        pipeline: Any = {"pipeline_class": counting.Counting}
        ACCOUNTED.add(inner)
        overload(inner, jit_options=pipeline, strict=False)(lambda value: inner)
        if numba.njit(**pipeline)(case)(2.0, 3) == (16.125, 6):
            return counting
    except Exception:  # whatever a change in numba causes
        pass
    losses.add(UNCOUNTED)
    return None


_Compiler = _private("numba.core.compiler", "Compiler")


def _pipeline(*arguments: Any, **keywords: Any) -> Any:
    counting = _counting()
    return (counting.Counting if counting else _Compiler)(*arguments, **keywords)


PIPELINE: dict[str, Any] = {"pipeline_class": _pipeline} if _Compiler else {}  # the option that has a kernel counted


def unpriced(dispatcher: Any) -> list[str]:
    """What a compiled function calls that keeps it from being counted."""
    return counting.unpriced(dispatcher) if (counting := _counting()) else []


def _so_far(_: Any) -> Any:
    """The multiply-adds of this call of the function that asks, or a negative number if they cannot be counted."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if hasattr(builder.function, "counter"):
            return builder.load(builder.function.counter)
        losses.add(UNCOUNTED)
        return ir.IntType(64)(UNCOUNTABLE)

    return numba.int64(), emit


def _prefetch(_: Any, array: Any, offset: Any) -> Any:
    """Ask the processor to start loading the entry at `offset` of a contiguous array. It cannot fault."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        pointer, integer = ir.PointerType(ir.IntType(8)), ir.IntType(32)
        try:
            data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        except (AttributeError, TypeError):
            losses.add(SLOWER)
            return
        declaration, name = ir.FunctionType(ir.VoidType(), [pointer, *[integer] * 3]), "llvm.prefetch.p0"
        function = builder.module.globals.get(name) or ir.Function(builder.module, declaration, name)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), pointer)
        builder.call(function, [address, *map(integer, (0, 3, 1))])  # a read, to keep, of data

    return numba.void(array, numba.int64), emit


multiply_adds_so_far: Any = intrinsic(_so_far)
prefetch: Any = intrinsic(_prefetch)
ACCOUNTED.update((multiply_adds_so_far, prefetch))


def blas_routine(name: str, arguments: int) -> Any:
    """A routine of SciPy's BLAS for a kernel to call, with the address of each argument; or None."""
    try:
        binding.add_symbol(f"kaczbench_{name}", get_cython_function_address("scipy.linalg.cython_blas", name))
        signature = numba.void(*[numba.types.voidptr] * arguments)
        return numba.types.ExternalFunction(f"kaczbench_{name}", signature)  # by name, so that its callers are cached
    except (ImportError, AttributeError, ValueError):
        losses.add(SLOWER)
        return None
