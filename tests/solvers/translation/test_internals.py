"""A name that numba has moved costs the flag, and nothing else."""

import ast
import importlib
import sys

import numpy as np
import pytest

from kaczbench.solvers import solve
from tests.helpers.paths import ROOT
from tests.helpers.translation import compiled, is_compiled, plain

PACKAGE = "kaczbench.solvers.translation"


def halving(A, b, x, rng):
    while True:
        x[0] = (x[0] + b[0]) / 2
        yield x


def assert_runs_in_numpy(cause):
    result = solve(np.ones((1, 1)), np.ones(1), compiled(halving), tol=1e-3)
    assert (result.status, result.iterations) == ("converged", 10)
    assert not is_compiled(result)
    assert cause in result.notes[0]


def private_imports():
    for file in sorted((ROOT / "solvers/translation").glob("*.py")):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(("numba.core", "numba.np")):
                yield from ((file.name, node.module, alias.name) for alias in node.names)


@pytest.mark.parametrize(("file", "module", "name"), list(private_imports()))
def test_a_name_is_missing_at_import(file, module, name, monkeypatch):
    assert file == "internals.py"
    solve(np.ones((1, 1)), np.ones(1), plain(compiled(halving)), max_iter=1)  # numba loads its own parts
    monkeypatch.delattr(importlib.import_module(module), name)
    for loaded in [loaded for loaded in sys.modules if loaded.startswith(f"{PACKAGE}.")]:
        monkeypatch.delitem(sys.modules, loaded)
    assert_runs_in_numpy(name)


def test_a_name_is_missing_in_a_compilation(monkeypatch):
    monkeypatch.setattr(f"{PACKAGE}.internals.impl_ret_borrowed", lambda context, *_: context.moved_away)
    assert_runs_in_numpy("moved_away")
