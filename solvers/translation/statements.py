"""Restate some statements more plainly for idioms.py, and refuse those that would compile to another meaning."""

import ast
import random
from typing import Any

import numpy as np

from ...problems.linalg.work import declare_work
from ..core.user_code import refusal
from .uses import value_of


class Statements(ast.NodeTransformer):
    def __init__(self, file: str, known: dict[str, Any], matrix: str) -> None:
        self.file, self.known, self.matrix = file, known, matrix

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        if isinstance(node.value, ast.Call) and value_of(node.value.func, self.known) is declare_work:
            return ast.copy_location(ast.Pass(), node)  # compiled code is counted
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if any(value_of(node.value, self.known) is module for module in (np.random, random)):
            raise refusal(self.file, node.lineno, "take all randomness from the argument rng")
        return self.generic_visit(node)

    def visit_Global(self, node: ast.Global | ast.Nonlocal) -> ast.AST:
        raise refusal(self.file, node.lineno, f"compiled code cannot assign to {node.names[0]}, which is not its own")

    visit_Nonlocal = visit_Global

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        """`x[J] += v` in its three steps, so that the shapes are checked."""
        self.generic_visit(node)
        if not isinstance(node.target, ast.Subscript) or any(isinstance(n, ast.Call) for n in ast.walk(node.target)):
            return node
        part, place = f"_part_{node.lineno}_{node.col_offset}", ast.unparse(node.target)
        read, change, write = parsed(f"{part} = {place}\n{part} += 0\n{place} = {part}", node)
        change.op, change.value = node.op, node.value
        return [read, change, write]

    def visit_For(self, node: ast.For) -> ast.AST:
        """A loop over the rows of A goes by their numbers, as a sparse A has no iterator."""
        self.generic_visit(node)
        for row, rows in _pairs(node.target, node.iter):
            if isinstance(row, ast.Name) and isinstance(rows, ast.Name) and rows.id == self.matrix:
                node.body[:0] = parsed(f"{row.id} = {rows.id}[_number_{row.id}]", node)
                row.id = f"_number_{row.id}"
                node.iter = _Replace(rows, parsed(f"range({rows.id}.shape[0])", node)[0].value).visit(node.iter)
        return node


def _pairs(target: ast.expr, source: ast.expr) -> list[tuple[ast.expr, ast.expr]]:
    """Each target of a for loop with what it runs over, through zip and enumerate."""
    match target, source:
        case ast.Tuple(targets), ast.Call(ast.Name("zip"), sources) if len(targets) == len(sources):
            return [pair for one in zip(targets, sources, strict=True) for pair in _pairs(*one)]
        case ast.Tuple([_, item]), ast.Call(ast.Name("enumerate"), [items, *_]):
            return _pairs(item, items)
    return [(target, source)]


class _Replace(ast.NodeTransformer):
    def __init__(self, old: ast.AST, new: ast.AST) -> None:
        self.old, self.new = old, new

    def visit(self, node: ast.AST) -> Any:
        return self.new if node is self.old else self.generic_visit(node)


def parsed(source: str, place: ast.AST) -> list[Any]:
    """Statements that an error will blame on the line of `place`."""
    statements = ast.parse(source).body
    for node in (node for statement in statements for node in ast.walk(statement)):
        ast.copy_location(node, place)
    return statements
