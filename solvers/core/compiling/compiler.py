"""How kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, overload, register_jitable

from ....problems.linalg.work import declare_work, spend
from .cache import cached_in
from .counting import Counting
from .operations import ACCOUNTED
from .sources import source_hash

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"error_model": "numpy", "forceinline": True}
COUNTED = {**OPTIONS, "pipeline_class": Counting}
# Summing in any order lets a loop use SIMD. Full fastmath would also assume away inf and NaN.
REORDER = {"reassoc", "contract"}


def kernel(function: Function) -> Function:
    """Mark a function that compiled code may call. It is compiled into its callers, and counts its multiply-adds."""
    function.__dict__["registration"] = _Registration(function)
    return function


def unbilled(function: Function) -> Function:
    """A kernel whose arithmetic is no part of a method's passes: a random draw, or the stopping test."""
    ACCOUNTED.add(function)
    return register_jitable(**OPTIONS)(function)


class _Registration:
    """numba knows a kernel by its identity. This travels with a pickled copy, and registers that on arrival."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        ACCOUNTED.add(function)
        register_jitable(**COUNTED)(function)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Registration, (self.function,)


def when(generic: Callable[..., Any], reorder: bool = False, **classes: type) -> Callable[[Function], Function]:
    """Implement `generic` for arguments of the given classes: `@when(dot, A=CSR)`."""

    def register(implementation: Function) -> Function:
        names = implementation.__code__.co_varnames

        @wraps(implementation)  # numba compares the two signatures
        def select(*types: Any) -> Function | None:
            found = dict(zip(names, map(_python_class, types), strict=False))
            return implementation if all(found[name] is cls for name, cls in classes.items()) else None

        options: Any = {**COUNTED, "fastmath": REORDER if reorder else False}
        ACCOUNTED.add(generic)
        overload(generic, jit_options=options)(select)
        return implementation

    return register


def _python_class(numba_type: Any) -> type | None:
    if isinstance(numba_type, numba.types.Array):
        return np.ndarray
    return getattr(numba_type, "instance_class", None)  # of a named tuple


@when(spend)
def _(multiply_adds: float) -> None:
    """counting.py adds the argument to the count of the kernel that calls this."""


@when(declare_work)
def _(multiply_adds: float) -> None:
    """Compiled code is counted, so what it declares would be billed twice."""


def _likeness(value: Any) -> Any:
    """Equal only for values of one numba type, which takes ten times as long to work out."""
    if type(value) is np.ndarray:
        return value.dtype, value.ndim, value.flags.num
    if isinstance(value, tuple):
        return type(value), *map(_likeness, value)
    return type(value) if type(value) in (float, bool) else numba.typeof(value)


class Compiled:
    """An entry point from Python into compiled code.

    numba's own cache goes stale when a callee in another file changes, so each entry point gets a
    folder named after the `source_hash` of `module`. Code with no `module` is not cached on disk.
    """

    def __init__(
        self, function: Callable[..., Any], module: Path | None, allocates: bool = False, checked: bool = False
    ) -> None:
        self.function, self.module, self.allocates = function, module, allocates
        self.checked = checked  # whether an index out of bounds raises an error
        self.ready: dict[Any, Callable[..., Any]] = {}
        self._by_likeness: dict[Any, Callable[..., Any]] = {}

    def specialise(self, *arguments: Any) -> Callable[..., Any]:
        """The function, compiled for arguments of these types."""
        if (key := _likeness(arguments)) not in self._by_likeness:
            signature = tuple(numba.typeof(argument) for argument in arguments)
            if signature not in self.ready:
                self.ready[signature] = self._compile(signature)
            self._by_likeness[key] = self.ready[signature]
        return self._by_likeness[key]

    def _compile(self, signature: tuple[Any, ...]) -> Callable[..., Any]:
        # Without allocation there is no reference counting, which would dominate a sparse step.
        options = {"nogil": True, "error_model": "numpy", "_nrt": self.allocates, "pipeline_class": Counting}
        options["boundscheck"] = self.checked
        options["no_cfunc_wrapper"] = True  # nothing calls it from C, and that wrapper takes time to compile
        if self.module is not None:
            # A full or read-only disk costs only the cache.
            with suppress(OSError), cached_in(f"{self.module.stem}-{source_hash(self.module)}"):
                return numba.njit(signature, cache=True, **options)(self.function)
        return numba.njit(signature, **options)(self.function)


def _prefetch(_: Any, array: Any, offset: Any) -> Any:
    """Ask the processor to start loading the entry at `offset` of a contiguous array. It cannot fault."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        declaration = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, declaration, "llvm.prefetch.p0")
        builder.call(function, [address, *map(cgutils.int32_t, (0, 3, 1))])  # a read, to keep, of data
        return context.get_dummy_value()

    return numba.void(array, numba.int64), emit


prefetch: Any = intrinsic(_prefetch)
ACCOUNTED.add(prefetch)
