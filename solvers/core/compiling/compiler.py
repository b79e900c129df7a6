"""How kernels are marked, compiled and called."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.extending import overload, register_jitable

from ....problems.linalg.work import declare_work, spend
from ....problems.support.errors import InputError
from ..clock import paused
from . import internals
from .cache import compile_cached
from .prices import ACCOUNTED

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"error_model": "numpy", **internals.options(forceinline=True)}
COUNTED = OPTIONS | internals.PIPELINE
# Summing in any order lets a loop use SIMD. Full fastmath would also assume away inf and NaN.
REORDER = {"reassoc", "contract"}


def kernel(function: Function) -> Function:
    """Mark a function that compiled code may call. It is compiled into its callers, and counts its multiply-adds.

    Parameters
    ----------
    function : callable
        In the Python that numba supports. No index is checked.

    Returns
    -------
    callable
        The same function, which Python can still call.

    Examples
    --------
    >>> import numpy as np
    >>> from kaczbench.solvers import axpy, dot, kernel
    >>> @kernel
    ... def project(A, b, norms, i, x):
    ...     axpy(A, i, (b[i] - dot(A, i, x)) / norms[i], x)
    >>> x = np.zeros(2)
    >>> project(np.eye(2), [3.0, 4.0], [1.0, 1.0], 0, x)
    >>> x
    array([3., 0.])
    """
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
    """An entry point from Python into compiled code. That of a built-in `module` is cached on disk."""

    def __init__(
        self, function: Callable[..., Any], module: Path | None, allocates: bool = False, checked: bool = False
    ) -> None:
        self.function, self.module, self.allocates = function, module, allocates
        self.checked = checked  # whether an index out of bounds raises an error
        self._ready: dict[Any, Callable[..., Any]] = {}
        self._by_signature: dict[Any, Any] = {}  # or the error, as every trial would wait for it again

    def specialise(self, *arguments: Any) -> Callable[..., Any]:
        """The function, compiled for arguments of these types while the clocks stand still."""
        if (key := _likeness(arguments)) not in self._ready:
            with paused():
                self._ready[key] = internals.direct_call(self._dispatcher(arguments))
        return self._ready[key]

    def unpriced(self, *arguments: Any) -> list[str]:
        """What it calls that cannot be counted. Code from the cache has forgotten the names."""
        return internals.unpriced(self._dispatcher(arguments))

    def _dispatcher(self, arguments: tuple[Any, ...]) -> Any:
        if getattr(internals.config, "DISABLE_JIT", False):
            raise InputError("kaczbench's kernels exist only as compiled code, so unset NUMBA_DISABLE_JIT")
        signature = tuple(numba.typeof(argument) for argument in arguments)
        if signature not in self._by_signature:
            try:
                self._by_signature[signature] = self._compile(signature)
            except Exception as error:
                self._by_signature[signature] = error
        if isinstance(found := self._by_signature[signature], Exception):
            raise found.with_traceback(None)
        return found

    def _compile(self, signature: tuple[Any, ...]) -> Any:
        options = {"nogil": True, "error_model": "numpy", "boundscheck": self.checked, **internals.PIPELINE}
        # Without allocation there is no reference counting, which would dominate a sparse step.
        # Nothing calls it from C, and that wrapper takes time to compile.
        options |= internals.options(_nrt=self.allocates, no_cfunc_wrapper=True)
        if self.module is not None:
            with suppress(OSError):  # a full or read-only disk costs only the cache
                return compile_cached(self.function, signature, options, self.module)
        return numba.njit(signature, **options)(self.function)


class Entry:
    """A built-in kernel that Python calls in microseconds. It returns its multiply-adds last, and is billed them.

    Its arguments are `frozen_rows`, and others whose types never vary. So it is compiled once for each layout.
    """

    def __init__(self, function: Callable[..., tuple[Any, ...]]) -> None:
        self._compiled = Compiled(function, Path(function.__code__.co_filename))
        self._by_layout: dict[type, Callable[..., Any]] = {}

    def __call__(self, A: Any, *arguments: Any) -> Any:
        if type(A) not in self._by_layout:
            self._by_layout[type(A)] = self._compiled.specialise(A, *arguments)
        *results, multiply_adds = self._by_layout[type(A)](A, *arguments)
        spend(multiply_adds if multiply_adds >= 0 else np.nan)
        return results
