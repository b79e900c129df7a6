"""Whether a user's set-up computes with A by itself. NumPy counts nothing, so this reads the set-up's bytecode."""

import dis
import inspect
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from types import CodeType
from typing import Any, Literal

from .prices import FORMULAS

Work = Literal["none", "entries", "products"]

SIZES = {"shape", "size", "nnz", "ndim", "dtype"}
CALLS = ("CALL", "PRECALL", "KW_NAMES")
LOOPS = ("FOR_ITER", "JUMP_BACKWARD", "POP_JUMP_BACKWARD")
SUBSCRIPTS = re.compile(r"\w+(, ?\w+)+( ?-> ?\w*)?")  # of einsum
PRODUCTS = {"@", "@=", "tensordot", "inner", "kron", "cov", "corrcoef", *FORMULAS} - {"norm"}


def own_work(setup: Callable[..., Any]) -> Work:
    """It is "none" if A goes only to our helpers, which bill themselves, and to the state.

    Otherwise "entries" if no more than entrywise arithmetic is in sight, as for the norms of rows. "products" stands
    for any sign of more: a product, a factorisation, a loop, or a function of the user's or of SciPy's.
    """
    setup = inspect.unwrap(setup)
    known = setup.__globals__ | dict(inspect.getclosurevars(setup).nonlocals)
    code = list(_instructions(setup.__code__))
    words = {step.argrepr if step.opname == "BINARY_OP" else step.argval for step in code if _is_named(step)}
    if words & PRODUCTS:
        return "products"
    if not any(_reads(code, k, known) for k in _loads(code, setup.__code__.co_varnames[0])):
        return "none"
    hidden = any(step.opname.startswith(LOOPS) or step.opname == "IMPORT_NAME" for step in code)
    foreign = any(_is_foreign(known.get(word)) for word in words)
    return "products" if hidden or foreign or not _is_entrywise(code) else "entries"


def _is_entrywise(code: list[dis.Instruction]) -> bool:
    """Whether linalg and einsum, if they are used, only take the norms of rows or columns."""
    constants = [step.argval for step in code if step.opname == "LOAD_CONST"]
    subscripts = [text.partition("->")[0] for text in constants if isinstance(text, str) and SUBSCRIPTS.fullmatch(text)]
    if any(len(set(text) - set(", ")) > 2 for text in subscripts):
        return False
    for k, step in enumerate(code):
        if step.argval == "linalg" and code[k + 1].argval != "norm":
            return False
        if step.argval == "norm" and any(later.argval in (2, -2, "nuc") for later in code[k + 1 : k + 4]):
            return False
    return True


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _is_named(step: dis.Instruction) -> bool:
    return step.opcode in dis.hasname or step.opname in ("BINARY_OP", "LOAD_DEREF")


def _loads(code: list[dis.Instruction], variable: str) -> Iterator[int]:
    """Where the variable is used for more than its size."""
    for k, (step, following) in enumerate(pairwise(code)):
        names = step.argval if isinstance(step.argval, tuple) else (step.argval,)  # Python 3.13 loads two at once
        loaded = "LOAD_FAST" in step.opname or step.opname == "LOAD_DEREF"
        sized = following.opname == "LOAD_ATTR" and following.argval in SIZES
        if loaded and variable in (names[:-1] if sized else names):
            yield k


def _reads(code: list[dis.Instruction], k: int, known: dict[str, Any]) -> bool:
    """Whether what is loaded at k is anything but a whole argument of a harmless function."""
    start, end = _span(code[k])
    user = next((step for step in code[k + 1 :] if _span(step)[0] <= start and end <= _span(step)[1]), None)
    if user is None or not user.opname.startswith(CALLS):
        return True
    callee: Any = None
    for step in code[:k]:  # a dotted name, each part of which starts where the call does
        if _span(step)[0] == _span(user)[0] and _is_named(step):
            callee = known.get(step.argval, step.argval) if callee is None else getattr(callee, step.argval, None)
    return not _is_harmless(callee)


def _span(step: dis.Instruction) -> tuple[tuple[int, int], tuple[int, int]]:
    line, last_line, column, last_column = (number or 0 for number in step.positions or (0, 0, 0, 0))
    return (line, column), (last_line, last_column)


def _is_harmless(callee: Any) -> bool:
    if getattr(callee, "__name__", callee) in ("isinstance", "len", "issparse", "asarray", "ascontiguousarray"):
        return True
    return hasattr(callee, "_fields") or _package(callee) == "kaczbench"


def _is_foreign(value: Any) -> bool:
    """A function or a module in which any amount of work may hide."""
    if inspect.ismodule(value):
        return "linalg" in value.__name__ or value.__name__.partition(".")[0] not in ("numpy", "scipy", "math")
    return callable(value) and not _is_harmless(value) and _package(value) != "numpy"


def _package(value: Any) -> str:
    return (getattr(value, "__module__", None) or "").partition(".")[0]
