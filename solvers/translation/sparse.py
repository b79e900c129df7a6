"""A SciPy CSR or CSC matrix as a type of numba's. A tuple would answer `A[0]` and `len(A)` with its own parts."""

from typing import Any

import numba
import numpy as np
from numba.core import types
from numba.core.imputils import impl_ret_borrowed
from numba.extending import NativeValue, intrinsic, make_attribute_wrapper, models, register_model, typeof_impl, unbox

from ..core.compiling.prices import ACCOUNTED
from ..core.primitives.rows import rows_of

FIELDS = ("rows", "shape", "nnz", "size", "data", "indices", "indptr")


class Sparse:
    """On its way into compiled code. A CSC matrix goes as the transpose of a CSR one."""

    def __init__(self, A: Any) -> None:
        self.transposed = A.format == "csc"
        A = (A.T if self.transposed else A).astype(np.float64, copy=False)
        self.parts = rows_of(A), tuple(map(int, A.shape)), A.nnz, A.nnz, A.data, A.indices, A.indptr


class SparseType(types.Type):
    def __init__(self, parts: Any) -> None:
        self.parts = parts
        super().__init__(f"{type(self).__name__}{parts}")


class ByRows(SparseType):
    pass


class ByColumns(SparseType):
    """It has no attributes, as those of its transpose would mislead."""


@register_model(ByRows)
@register_model(ByColumns)
class _Model(models.StructModel):
    def __init__(self, manager: Any, kind: SparseType) -> None:
        super().__init__(manager, kind, list(zip(FIELDS, kind.parts, strict=True)))


for _field in FIELDS:
    make_attribute_wrapper(ByRows, _field, _field)


@typeof_impl.register(Sparse)
def _(value: Sparse, context: Any) -> SparseType:
    return (ByColumns if value.transposed else ByRows)(numba.typeof(value.parts))


@unbox(SparseType)
def _(kind: SparseType, value: Any, c: Any) -> Any:
    parts = c.pyapi.object_getattr_string(value, "parts")
    native = c.unbox(kind.parts, parts)  # a tuple has the same layout
    c.pyapi.decref(parts)
    return NativeValue(native.value, is_error=native.is_error)


def _flipped(_: Any, A: Any) -> Any:
    other = (ByColumns if isinstance(A, ByRows) else ByRows)(A.parts)
    return other(A), lambda context, builder, signature, given: impl_ret_borrowed(context, builder, other, given[0])


flipped: Any = intrinsic(_flipped)
ACCOUNTED.add(flipped)
