"""Rewrite NumPy as people type it into what numba compiles, and compiles well."""

import ast
import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..core.primitives.rows import axpy, dot
from ..core.user_code import refusal
from . import arrays, draws, products, selections
from .statements import Statements
from .uses import is_product, is_update, is_written, only_multiplied, undefined, value_of

FUNCTIONS = {
    np.dot: products.matmul,
    np.matmul: products.matmul,
    np.linalg.norm: arrays.norm,
    np.linalg.lstsq: arrays.lstsq,
    sp.issparse: arrays.issparse,
    itertools.count: arrays.count,
    dot: products.checked_dot,
    axpy: products.checked_axpy,
}
METHODS = {
    "dot": products.matmul,
    "toarray": selections.dense,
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
        return self.call(selections.transpose, node, node.value) if node.attr == "T" else node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        match node:
            case ast.BinOp(product, ast.Sub(), ast.Subscript(b, ast.Name() as rows)) if is_product(product):
                return self.call(products.residual, node, ast.Constant(1), self.visit(product), self.visit(b), rows)
            case ast.BinOp(ast.Subscript(b, ast.Name() as rows), ast.Sub(), product) if is_product(product):
                return self.call(products.residual, node, ast.Constant(-1), self.visit(product), self.visit(b), rows)
        self.generic_visit(node)
        if isinstance(node.op, ast.Pow) and not isinstance(node.right, ast.Constant):
            # With numba's integers, 2 ** -1 and 2 ** 64 are both 0.
            node.right = ast.BinOp(node.right, ast.Add(), ast.Constant(0.0))
        return self.call(products.matmul, node, node.left, node.right) if is_product(node) else node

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
            return self.call(selections.select, node, node.value, index)
        if node in self.later:
            return self.call(selections.select_if_sparse, node, node.value, index)
        if steady or isinstance(index, ast.List):
            return self.call(selections.take, node, node.value, index)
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
            node.value = self.call(products.fitting, node, x, node.value)
            return node
        sign = ast.Constant(1 if isinstance(node.op, ast.Add) else -1)
        updated = self.call(products.add_multiple, node, x, sign, node.value.left, node.value.right)
        return ast.copy_location(ast.Assign([node.target], updated), node)
