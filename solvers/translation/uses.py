"""Read a function's syntax for how it uses its names."""

import ast
import builtins
import inspect
from collections.abc import Iterable, Iterator
from typing import Any


def names(statements: Iterable[ast.AST], context: type = ast.expr_context) -> set[str]:
    nodes = (node for statement in statements for node in ast.walk(statement))
    return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, context)}


def undefined(tree: ast.AST, known: dict[str, Any]) -> Iterator[ast.Name]:
    nodes = list(ast.walk(tree))
    defined = {*known, *vars(builtins), *names([tree], ast.Store)}
    defined |= {getattr(node, field, None) for node in nodes for field in ("arg", "name", "asname")}
    return (node for node in nodes if isinstance(node, ast.Name) and node.id not in defined)


def yields(node: ast.AST) -> Iterator[ast.Yield | ast.YieldFrom]:
    """Its own, and not those of a function inside it."""
    if isinstance(node, ast.Yield | ast.YieldFrom):
        yield node
    if not isinstance(node, ast.FunctionDef | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from yields(child)


def value_of(node: ast.expr, known: dict[str, Any]) -> Any:
    """Of a dotted name such as np.linalg.norm, or None."""
    if isinstance(node, ast.Attribute):
        owner = value_of(node.value, known)
        return getattr(owner, node.attr, None) if inspect.ismodule(owner) else None
    return known.get(node.id) if isinstance(node, ast.Name) else None


def is_written(tree: ast.AST, name: str) -> bool:
    """Whether the entries of this array are assigned to."""
    for node in ast.walk(tree):
        match node:
            case ast.AugAssign(ast.Name(array)) | ast.Subscript(ast.Name(array), _, ast.Store()) if array == name:
                return True
    return False


def is_product(node: ast.AST) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.MatMult)


def is_update(node: ast.AST) -> bool:
    """x += t * v, or x -= t * v"""
    match node:
        case ast.AugAssign(ast.Name(), ast.Add() | ast.Sub(), ast.BinOp(op=ast.Mult())):
            return True
    return False


def only_multiplied(tree: ast.AST) -> tuple[set[ast.expr], set[ast.expr]]:
    """The expressions that need no array of their own: factors, and the values of names that are only factors."""
    nodes = list(ast.walk(tree))
    factors = {_untransposed(factor) for node in nodes for factor in _factors(node)}
    assignments = {
        node.targets[0]: node.value for node in nodes if isinstance(node, ast.Assign) and len(node.targets) == 1
    }
    arguments = {node.arg for node in nodes if isinstance(node, ast.arg)}
    later = set()
    for target, value in assignments.items():
        if isinstance(target, ast.Name) and target.id not in arguments:
            others = (node for node in nodes if isinstance(node, ast.Name) and node.id == target.id)
            if all(node is target or node in factors for node in others):
                later.add(_untransposed(value))
    return factors, later


def _factors(node: Any) -> list[ast.expr]:
    if is_product(node):
        return [node.left, node.right]
    if is_update(node):
        return [node.value.right]
    match node:
        case ast.Call(ast.Attribute(ast.Name("np" | "numpy"), "dot" | "matmul"), [left, right]):
            return [left, right]
        case ast.Call(ast.Attribute(left, "dot"), [right]):
            return [left, right]
        case ast.Attribute(matrix, "shape"):
            return [matrix]
    return []


def _untransposed(node: ast.expr) -> ast.expr:
    return _untransposed(node.value) if isinstance(node, ast.Attribute) and node.attr == "T" else node
