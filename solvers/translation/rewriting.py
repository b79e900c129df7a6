"""Rewrite NumPy as people type it into what numba compiles, and compiles well."""

import ast
import builtins
import inspect
import itertools
import random
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...problems.linalg.work import declare_work
from ..core.primitives.rows import axpy, dot
from ..core.user_code import refusal
from . import algebra, draws

FUNCTIONS = {
    np.dot: algebra.matmul,
    np.matmul: algebra.matmul,
    np.linalg.norm: algebra.norm,
    np.linalg.lstsq: algebra.lstsq,
    sp.issparse: algebra.issparse,
    itertools.count: algebra.count,
    dot: algebra.checked_dot,
    axpy: algebra.checked_axpy,
}
METHODS = {
    "dot": algebra.matmul,
    "toarray": algebra.dense,
    "integers": draws.integers,
    "choice": draws.choice,
    "permutation": draws.permutation,
    "shuffle": draws.shuffle,
}


def translate(
    tree: ast.AST, file: str, known: dict[str, Any], compiled: Callable[[Any], Any], matrix: str = ""
) -> None:
    """Rewrite a function in place.

    `known` holds the values of the names that are not variables, and gains those that the new code needs.
    `compiled` turns a helper into a kernel, and leaves any other function as it is. `matrix` is the name of A.
    """
    for name in undefined(tree, known):
        raise refusal(file, name.lineno, f"{name.id} is not defined")
    Statements(file, known, matrix).visit(tree)
    Idioms(tree, known, compiled, "" if is_written(tree, matrix) else matrix).visit(tree)


class Statements(ast.NodeTransformer):
    """Restates some statements more plainly, and refuses those that would compile to another meaning."""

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
                rows.id = f"range({rows.id}.shape[0])"  # no name, but it is parsed as text below
        node.iter = parsed(ast.unparse(node.iter), node.iter)[0].value
        return node


class Idioms(ast.NodeTransformer):
    def __init__(self, tree: ast.AST, known: dict[str, Any], compiled: Callable[[Any], Any], matrix: str) -> None:
        self.known, self.compiled, self.matrix = known, compiled, matrix
        self.at_once, self.later = only_multiplied(tree)

    def call(self, function: Any, place: ast.AST, *arguments: ast.expr, keywords: Any = ()) -> ast.Call:
        name = f"{function.__name__}_{id(function):x}"
        self.known[name] = function
        return ast.copy_location(ast.Call(ast.Name(name, ast.Load()), list(arguments), list(keywords)), place)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        callee, function = node.func, value_of(node.func, self.known)
        self.generic_visit(node)
        if callable(function):
            ours = next((new for old, new in FUNCTIONS.items() if old is function), None) or self.compiled(function)
            return node if ours is function else self.call(ours, node, *node.args, keywords=node.keywords)
        if isinstance(callee, ast.Attribute) and callee.attr in METHODS:
            return self.call(METHODS[callee.attr], node, callee.value, *node.args, keywords=node.keywords)
        return node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        self.generic_visit(node)
        return self.call(algebra.transpose, node, node.value) if node.attr == "T" else node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        match node:
            case ast.BinOp(product, ast.Sub(), ast.Subscript(b, ast.Name() as rows)) if is_product(product):
                return self.call(algebra.residual, node, ast.Constant(1), self.visit(product), self.visit(b), rows)
            case ast.BinOp(ast.Subscript(b, ast.Name() as rows), ast.Sub(), product) if is_product(product):
                return self.call(algebra.residual, node, ast.Constant(-1), self.visit(product), self.visit(b), rows)
        self.generic_visit(node)
        if isinstance(node.op, ast.Pow) and not isinstance(node.right, ast.Constant):
            # With numba's integers, 2 ** -1 and 2 ** 64 are both 0.
            node.right = ast.BinOp(node.right, ast.Add(), ast.Constant(0.0))
        return self.call(algebra.matmul, node, node.left, node.right) if is_product(node) else node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        match node.slice:
            case ast.Tuple([rows, ast.Slice(None, None, None)]):
                node.slice = rows
        if not isinstance(node.ctx, ast.Load) or isinstance(node.slice, ast.Tuple | ast.Constant):
            return node
        index = self._as_value(node.slice)
        steady = isinstance(node.value, ast.Name) and node.value.id == self.matrix
        if node in self.at_once or (node in self.later and steady):
            return self.call(algebra.select, node, node.value, index)
        if node in self.later:
            return self.call(algebra.select_if_sparse, node, node.value, index)
        if steady or isinstance(index, ast.List):
            return self.call(algebra.take, node, node.value, index)
        return node

    def _as_value(self, index: ast.expr) -> ast.expr:
        if not isinstance(index, ast.Slice):
            return index
        bounds = [index.lower, index.upper, *([index.step] if index.step else [])]
        return self.call(slice, index, *(bound or ast.Constant(None) for bound in bounds))

    def visit_AugAssign(self, node: Any) -> ast.AST:
        fused = is_update(node)
        self.generic_visit(node)
        if not isinstance(node.target, ast.Name):
            return node
        x = ast.Name(node.target.id, ast.Load())
        if not fused:
            node.value = self.call(algebra.fitting, node, x, node.value)
            return node
        sign = ast.Constant(1 if isinstance(node.op, ast.Add) else -1)
        updated = self.call(algebra.add_multiple, node, x, sign, node.value.left, node.value.right)
        return ast.copy_location(ast.Assign([node.target], updated), node)


def _pairs(target: ast.expr, source: ast.expr) -> list[tuple[ast.expr, ast.expr]]:
    """Each target of a for loop with what it runs over, through zip and enumerate."""
    match target, source:
        case ast.Tuple(targets), ast.Call(ast.Name("zip"), sources) if len(targets) == len(sources):
            return [pair for one in zip(targets, sources, strict=True) for pair in _pairs(*one)]
        case ast.Tuple([_, item]), ast.Call(ast.Name("enumerate"), [items, *_]):
            return _pairs(item, items)
    return [(target, source)]


def parsed(source: str, place: ast.AST) -> list[Any]:
    """Statements that an error will blame on the line of `place`."""
    statements = ast.parse(source).body
    for node in (node for statement in statements for node in ast.walk(statement)):
        ast.copy_location(node, place)
    return statements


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
