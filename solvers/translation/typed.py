"""Functions for compiled code whose body depends on the types of their arguments."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from numba.core import errors, types
from numba.extending import overload

from ..core.compiling.compiler import COUNTED
from ..core.compiling.prices import ACCOUNTED

ADVICE = "advice: "  # marks our own reasons among all that numba reports


def by_types(choose: Callable[..., Any]) -> Any:
    """`choose` gets numba's types of the arguments, and returns the kernel for them."""

    @wraps(choose)
    def generic(*arguments: Any) -> Any:
        raise NotImplementedError

    ACCOUNTED.add(generic)
    options: Any = {**COUNTED, "boundscheck": True}
    overload(generic, jit_options=options, strict=False)(choose)
    return generic


def unsupported(reason: str) -> Exception:
    return errors.TypingError(f"{ADVICE}{reason}\n")


def is_array(kind: Any, ndim: int) -> bool:
    return isinstance(kind, types.Array) and kind.ndim == ndim


def is_floats(kind: Any, ndim: int) -> bool:
    return is_array(kind, ndim) and kind.dtype == types.float64


def is_integer(kind: Any) -> bool:
    return isinstance(kind, types.Integer)


def is_absent(kind: Any) -> bool:
    return kind is None or isinstance(kind, types.NoneType | types.Omitted)


def is_a(kind: Any, named_tuple: type) -> bool:
    return getattr(kind, "instance_class", None) is named_tuple
