"""A release of numba that moves a private name costs the passes or some speed, with a note, and nothing else.

numba needs most of those names itself, so they are hidden from our code alone, in a process of its own.
"""

import ast
import json
import os
import subprocess
import sys
from collections import namedtuple

import numba
import pytest

from kaczbench.solvers import InputError, kernel, method, solve
from kaczbench.solvers.core.compiling import counting, internals
from tests.helpers.paths import ROOT

State = namedtuple("State", "x")
SCRIPT = """
import builtins, json, sys
import numba, numpy as np
{change}
from kaczbench import problems, reports, runners, solvers
A = np.random.default_rng(0).standard_normal((8, 30))
results = [solvers.solve(A, A @ np.ones(30), name) for name in sys.argv[1:]]
print(json.dumps([(r.status, r.iterations, r.passes, r.notes) for r in results]))
"""
HIDE_ALL = """
plain = builtins.__import__
def guarded(name, scope=None, *rest, **more):
    if name.startswith("numba.core") and (scope or {}).get("__name__", "").startswith("kaczbench"):
        raise ImportError(name)
    return plain(name, scope, *rest, **more)
builtins.__import__ = guarded
import importlib
found = importlib.import_module
hidden = ("numba.core.cpu", "numba.core.compiler")
importlib.import_module = lambda name, *rest: None if name in hidden else found(name, *rest)
numba.extending.get_cython_function_address = lambda *names: {}.missing
"""


def results(change, tmp_path, *names):
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(tmp_path)} if change else {})
    command = [sys.executable, "-c", SCRIPT.format(change=change), *names]
    return json.loads(subprocess.run(command, env=environment, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)


def test_without_any_private_name(tmp_path):
    expected = results("", tmp_path, "grk")
    for (status, count, passes, notes), right in zip(results(HIDE_ALL, tmp_path, "grk"), expected, strict=True):
        assert (status, count, passes) == ("converged", right[1], None)
        assert all(any(loss in note for note in notes) for loss in (internals.UNCOUNTED, internals.SLOWER))
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.fixture
def checked_again(monkeypatch):
    """Calling it gives the module that counts, or None, as on its first use."""
    monkeypatch.setattr(internals, "losses", set())
    return internals._counting.__wrapped__


def test_a_dispatcher_without_its_short_cut_is_called_as_it_is(checked_again):
    assert internals.direct_call(abs) is abs
    assert internals.SLOWER in internals.notes()[0]


def test_the_known_case_passes(checked_again):
    assert checked_again() is counting
    assert not internals.notes()


IMPORTS = [
    (node.module, alias.name)
    for node in ast.walk(ast.parse((ROOT / "solvers/core/compiling/counting.py").read_text()))
    if isinstance(node, ast.ImportFrom) and node.module.startswith("numba.core")
    for alias in node.names
]


@pytest.mark.parametrize(("module", "name"), IMPORTS)
def test_each_name_that_counting_imports(checked_again, monkeypatch, module, name):
    monkeypatch.delattr(sys.modules[module], name)
    monkeypatch.setitem(sys.modules, f"{module}.{name}", None)
    monkeypatch.delitem(sys.modules, counting.__name__)
    monkeypatch.delattr(sys.modules[counting.__package__], "counting")
    assert checked_again() is None
    assert internals.UNCOUNTED in internals.notes()[0]


@pytest.mark.parametrize("hook", ["setup_function", "lower_expr", "post_lower"])
def test_each_hook_that_numba_may_stop_calling(checked_again, monkeypatch, hook):
    monkeypatch.delattr(counting._CountingLower, hook)
    assert checked_again() is None


def test_a_change_that_the_known_case_does_not_meet_leaves_no_false_count(monkeypatch):
    @kernel
    def step(s):
        s.x[0] += 0.5 * (s.x @ s.x + 1)

    solve([[1]], [1], "rk")
    monkeypatch.delattr(counting._CountingLower, "_by_formula")
    result = solve([[1]], [0.5], method(step, solves="equations")(lambda A, b, x, rng: State(x)))
    assert (result.status, result.passes) == ("converged", None)
    assert "numba" in result.notes[0]


def test_settings_that_slow_or_forbid_compiled_code_are_named(monkeypatch):
    solve([[1]], [1], "rk")
    monkeypatch.setattr(numba.config, "OPT", 0)
    assert "NUMBA_OPT" in solve([[1]], [1], "rk").notes[0]
    monkeypatch.setattr(numba.config, "DISABLE_JIT", True)
    with pytest.raises(InputError, match="unset NUMBA_DISABLE_JIT"):
        solve([[1]], [1], method(kernel(lambda s: None))(lambda A, b, x, rng: State(x)))
