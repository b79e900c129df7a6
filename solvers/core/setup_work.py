"""The multiply-adds that a user's set-up makes with A, which NumPy does not count.

The set-up is run once more, off the clock, on a stand-in for A that prices every operation which it takes part in.
What is derived from A stays such a stand-in, until it is reduced to a vector. Work that cannot be seen is not guessed.
"""

import operator
from collections.abc import Callable, Iterator
from functools import partial
from math import prod
from types import FunctionType, ModuleType
from typing import Any

import numpy as np
import scipy.sparse as sp

from .compiling.prices import FORMULAS, FREE

CONVERSIONS = ("array", "asarray", "ascontiguousarray", "asfortranarray")  # NumPy has no hook for these
VIEWS = {*CONVERSIONS, "getitem", "copy", "astype", "view", "ravel", "reshape", "flatten"}
LAYOUTS = {"tocsr", "tocsc", "tocoo", "toarray", "todense", "sorted_indices", "getnnz", "diagonal", "ndim"}
ENTRYWISE = {"mul", "truediv", "pow", "multiply", "power", "sqrt"}


def observe(setup: Any, A: Any, *arguments: Any, **parameters: Any) -> tuple[float, str]:
    """The multiply-adds; and, if there may be others, what the set-up does that hides them."""
    bill = _Bill()
    try:
        _with_conversions(setup, bill)(_StandIn(A, bill), *arguments, **parameters)
    except Exception:  # it has run on A itself, so the stand-in is to blame
        bill.unseen = bill.unseen or "uses A in a way that cannot be counted"
    return bill.multiply_adds, bill.unseen


class _Bill:
    def __init__(self) -> None:
        self.multiply_adds, self.unseen = 0.0, ""

    def call(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """`function` on the arrays themselves."""
        operands, plain_options = _plain(arguments), {key: _plain(value) for key, value in options.items()}
        result = function(*operands, **plain_options)
        name = getattr(function, "__name__", "").strip("_")
        if isinstance(owner := getattr(function, "__self__", None), np.ufunc):  # as in np.add.reduceat
            name = owner.__name__
        elif _is_array(owner):
            operands = (owner, *operands)
        if (price := _price(function, name, operands, plain_options, result)) is None:
            self.unseen = self.unseen or f"calls {name}, which has no price"
        self.multiply_adds += price or 0.0
        return self._followed(result, name in VIEWS)

    def _followed(self, result: Any, is_view: bool) -> Any:
        if isinstance(result, tuple):  # the factors of a matrix
            parts = [self._followed(part, is_view) for part in result]
            return type(result)(*parts) if hasattr(result, "_fields") else tuple(parts)
        return _StandIn(result, self) if _is_array(result) and (is_view or result.ndim > 1) else result


def _price(function: Any, name: str, operands: tuple[Any, ...], options: dict[str, Any], result: Any) -> float | None:
    if name in FREE or name in VIEWS or name in LAYOUTS:
        return 0.0
    if name in ("matmul", "dot"):
        return _product(*(operand if sp.issparse(operand) else np.asarray(operand) for operand in operands[:2]))
    if name in ENTRYWISE or isinstance(function, np.ufunc):
        return getattr(result, "size", 1)
    first, second, *_ = [*operands, None, None]
    if name == "einsum" and isinstance(first, str) and "." not in first and len(operands) <= 3:
        terms = zip(first.replace(" ", "").partition("->")[0].split(","), operands[1:], strict=True)
        sizes = {letter: size for letters, term in terms for letter, size in zip(letters, np.shape(term), strict=True)}
        return prod(sizes.values()) * (len(operands) - 2)
    if name not in FORMULAS or not isinstance(first, np.ndarray) or first.ndim > 2:
        return None
    if name == "norm" and first.ndim == 2 and options.get("ord", second) in (2, -2, "nuc") and "axis" not in options:
        return None  # it takes singular values
    m, n = (1, *first.shape)[-2:]
    return FORMULAS[name](m, n, np.shape(second)[1] if np.ndim(second) == 2 else 1)


def _product(left: Any, right: Any) -> float:
    if sp.issparse(left) and sp.issparse(right) and left.ndim == right.ndim == 2:
        return float(np.diff(left.tocsc().indptr) @ np.diff(right.tocsr().indptr).astype(float))
    if sp.issparse(right):
        return right.size * prod(left.shape[:-1])
    return left.size * (right.shape[-1] if right.ndim > 1 else 1)


class _StandIn:
    """It passes for the array or the sparse matrix that it holds."""

    __array_priority__ = 100  # so that a sparse matrix on the left leaves the operator to this

    def __init__(self, held: Any, bill: _Bill) -> None:
        vars(self).update(unobserved=held, _bill=bill)

    @property
    def __class__(self) -> type:  # pyright: ignore[reportIncompatibleMethodOverride]
        return type(self.unobserved)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # such as __array_interface__, by which it would escape unseen
            raise AttributeError(name)
        value = getattr(self.unobserved, name)
        if callable(value):
            return partial(self._bill.call, value)
        return _StandIn(value, self._bill) if _is_array(value) and value.dtype.kind == "f" else value

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self.unobserved, name, _plain(value))

    def __array_ufunc__(self, ufunc: np.ufunc, how: str, *arguments: Any, **options: Any) -> Any:
        if ufunc is np.matmul and not options:  # as an operator it takes a sparse matrix too
            return self._bill.call(operator.matmul, *arguments)
        return self._bill.call(ufunc if how == "__call__" else getattr(ufunc, how), *arguments, **options)

    def __array_function__(self, function: Any, _: Any, arguments: Any, options: Any) -> Any:
        return self._bill.call(function, *arguments, **options)

    def __array__(self, *arguments: Any, **options: Any) -> np.ndarray:
        self._bill.unseen = self._bill.unseen or "hands A to a function whose work cannot be seen"
        return np.array(self.unobserved, *arguments, **options)

    def __len__(self) -> int:
        return len(self.unobserved)

    def __iter__(self) -> Iterator[Any]:
        return (self._bill.call(operator.getitem, self, i) for i in range(self.unobserved.shape[0]))

    def __setitem__(self, where: Any, value: Any) -> None:
        self.unobserved[_plain(where)] = _plain(value)


def _add_operator(name: str, reflected: bool) -> None:
    function = getattr(operator, name)
    setattr(_StandIn, f"__{name}__", lambda self, *others: self._bill.call(function, self, *others))
    if reflected:
        setattr(_StandIn, f"__r{name}__", lambda self, other: self._bill.call(function, other, self))


for _name in ("add", "sub", "mul", "truediv", "pow", "matmul"):
    _add_operator(_name, reflected=True)
for _name in ("getitem", "neg", "abs", "lt", "le", "gt", "ge", "eq", "ne", "invert"):
    _add_operator(_name, reflected=False)


def _with_conversions(setup: Any, bill: _Bill) -> Callable[..., Any]:
    """The set-up, with a NumPy whose conversions keep a stand-in."""

    def convert(function: Callable[..., Any], value: Any, *arguments: Any, **options: Any) -> Any:
        call = partial(bill.call, function) if type(value) is _StandIn else function
        return call(value, *arguments, **options)

    numpy = ModuleType("numpy")
    vars(numpy).update(vars(np) | {name: partial(convert, getattr(np, name)) for name in CONVERSIONS})
    scope = {name: numpy if value is np else value for name, value in setup.__globals__.items()}
    twin = FunctionType(setup.__code__, scope, setup.__name__, setup.__defaults__, setup.__closure__)
    twin.__kwdefaults__ = setup.__kwdefaults__
    return twin


def _plain(value: Any) -> Any:
    if type(value) in (tuple, list):
        return type(value)(map(_plain, value))
    return value.unobserved if type(value) is _StandIn else value


def _is_array(value: Any) -> bool:
    return isinstance(value, np.ndarray) or sp.issparse(value)
