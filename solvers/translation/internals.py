"""Extensions of numba: functions chosen by the types of their arguments, a sparse matrix, and borrowed arrays.

Every private name of numba that the translator uses is here. If one has moved, the NumPy form runs, with a note.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numba
import numpy as np
from numba import extending, types
from numba.core.imputils import impl_ret_borrowed
from numba.np.random.random_methods import buffered_bounded_lemire_uint32, random_interval

from ..core.compiling.compiler import COUNTED
from ..core.compiling.prices import ACCOUNTED
from ..core.primitives.rows import rows_of

lemire_draw, masked_draw = buffered_bounded_lemire_uint32, random_interval  # NumPy's two ways to a bounded integer
ADVICE = "advice: "  # marks our own reasons among all that numba reports
FIELDS = ("rows", "shape", "nnz", "size", "data", "indices", "indptr")


def by_types(choose: Callable[..., Any]) -> Any:
    """`choose` gets numba's types of the arguments, and returns the kernel for them."""

    @wraps(choose)
    def generic(*arguments: Any) -> Any:
        raise NotImplementedError

    ACCOUNTED.add(generic)
    options: Any = {**COUNTED, "boundscheck": True}
    extending.overload(generic, jit_options=options, strict=False)(choose)
    return generic


def unsupported(reason: str) -> Exception:
    return numba.TypingError(f"{ADVICE}{reason}\n")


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


class Sparse:
    """On its way into compiled code. A CSC matrix goes as the transpose of a CSR one."""

    def __init__(self, A: Any) -> None:
        self.transposed = A.format == "csc"
        A = (A.T if self.transposed else A).astype(np.float64, copy=False)
        self.parts = rows_of(A), tuple(map(int, A.shape)), A.nnz, A.nnz, A.data, A.indices, A.indptr


class SparseType(types.Type):
    """A tuple would answer `A[0]` and `len(A)` with its own parts."""

    def __init__(self, parts: Any) -> None:
        self.parts = parts
        super().__init__(f"{type(self).__name__}{parts}")


class ByRows(SparseType):
    pass


class ByColumns(SparseType):
    """It has no attributes, as those of its transpose would mislead."""


@extending.register_model(ByRows)
@extending.register_model(ByColumns)
class _Model(extending.models.StructModel):
    def __init__(self, manager: Any, kind: SparseType) -> None:
        super().__init__(manager, kind, list(zip(FIELDS, kind.parts, strict=True)))


for _field in FIELDS:
    extending.make_attribute_wrapper(ByRows, _field, _field)


@extending.typeof_impl.register(Sparse)
def _(value: Sparse, context: Any) -> SparseType:
    return (ByColumns if value.transposed else ByRows)(numba.typeof(value.parts))


@extending.unbox(SparseType)
def _(kind: SparseType, value: Any, c: Any) -> Any:
    parts = c.pyapi.object_getattr_string(value, "parts")
    native = c.unbox(kind.parts, parts)  # a tuple has the same layout
    c.pyapi.decref(parts)
    return extending.NativeValue(native.value, is_error=native.is_error)


def _flipped(_: Any, A: Any) -> Any:
    other = (ByColumns if isinstance(A, ByRows) else ByRows)(A.parts)
    return other(A), lambda context, builder, signature, given: impl_ret_borrowed(context, builder, other, given[0])


def _borrow(_: Any, kind: Any) -> Any:
    """The same arrays, but not reference-counted: Python holds them. So an exception in the loop cannot leak them."""

    def disowned(context: Any, builder: Any, kind: Any, value: Any) -> Any:
        if isinstance(kind, types.Array | types.ListType):
            container = context.make_helper(builder, kind, value)
            container.meminfo = container.meminfo.type(None)
            return container._getvalue()
        parts: Any = kind.parts if isinstance(kind, SparseType) else kind if isinstance(kind, types.BaseTuple) else ()
        for k, part in enumerate(parts):
            value = builder.insert_value(value, disowned(context, builder, part, builder.extract_value(value, k)), k)
        return value

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return impl_ret_borrowed(context, builder, kind, disowned(context, builder, kind, arguments[0]))

    return kind(kind), emit


flipped: Any = extending.intrinsic(_flipped)
borrowed: Any = extending.intrinsic(_borrow)
ACCOUNTED.update((flipped, borrowed))
