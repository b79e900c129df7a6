"""Put our loop's body in the place of each `yield`.

What results is still a generator, but it counts its steps and tests them by itself, and yields only when Python
must have a turn. numba frees a generator's arrays only if it returns, so after each pause it may be told to.
"""

import ast
from typing import Any

import numpy as np
from numba import types

from ..core.compiling.compiler import unbilled
from ..core.compiling.internals import multiply_adds_so_far
from ..core.witnesses import Witnesses, unfinished
from .internals import borrowed, by_types, is_array, is_floats, unsupported
from .rewriting import parsed, yields

# The entries of the array through which Python and the loop speak.
STEPS, UNTIL, WATCHED, DUE, CLOSED, LINE, SIZE = range(7)
ARGUMENTS = ("_control", "_witnesses", "_shown")

PAUSE = f"""
yield _multiply_adds()
if _control[{CLOSED}]:
    return
"""
STEP = "if _is_due(_control, _witnesses, _shown, _as_iterate(...)): pass"
# A loop that never yields must still meet the time limit and Ctrl-C.
TURN = "_turns += 1\nif _turns % 4096 == 0: pass"


class Pauses(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        if not isinstance(node, ast.Module | ast.stmt | ast.excepthandler) or isinstance(node, ast.FunctionDef):
            return node
        may_not_end = isinstance(node, ast.While) or (isinstance(node, ast.For) and any(yields(node)))
        self.generic_visit(node)
        match node:
            case ast.Expr(ast.Yield(value)):
                step = _pausing(STEP, node)
                step[0].test.args[-1].args = [value or ast.Constant(None)]
                return [*parsed(f"_control[{LINE}] = {node.lineno}", node), *step]
            case ast.While() | ast.For() if may_not_end:
                node.body[:0] = _pausing(TURN, node)
            case ast.Return():
                node.value = None
            case ast.Module() | ast.excepthandler():
                return node
        return [*parsed(f"_control[{LINE}] = {node.lineno}", node), node]


def with_pauses(loop: list[ast.stmt], variables: list[str]) -> list[ast.stmt]:
    """It first pauses before it has done anything."""
    borrow = "".join(f"{name} = _borrowed({name})\n" for name in (*ARGUMENTS, *variables))
    return [*parsed(f"{borrow}_turns = 0{PAUSE}", loop[0]), *Pauses().visit(ast.Module(loop, [])).body]


def _pausing(source: str, place: ast.AST) -> list[Any]:
    statements = parsed(source, place)
    statements[-1].body = parsed(PAUSE, place)
    return statements


@unbilled
def _is_due(control: np.ndarray, witnesses: Witnesses, shown: np.ndarray, x: np.ndarray) -> bool:
    control[SIZE] = x.size
    if x.size == shown.size:
        control[STEPS] += 1
        if (not control[WATCHED] or unfinished(witnesses, x)) and control[STEPS] < control[UNTIL]:
            return False
        for j in range(x.size):
            shown[j] = x[j]
    control[DUE] = True
    return True


@by_types
def _as_iterate(x: Any) -> Any:
    if is_floats(x, 1):
        return lambda x: x
    if is_array(x, 1) and not isinstance(x.dtype, types.Complex):
        return lambda x: x.astype(np.float64)
    raise unsupported(f"it yields {x}; yield x, as a vector of real numbers")


NAMES = {"_is_due": _is_due, "_as_iterate": _as_iterate, "_borrowed": borrowed, "_multiply_adds": multiply_adds_so_far}
