"""The kernel cache when it is damaged, or was filled under other settings."""

import os
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from kaczbench.solvers.core.compiling.cache import compile_cached
from kaczbench.solvers.core.compiling.sources import _with_imports, source_hash
from kaczbench.solvers.registry import find
from tests.helpers.paths import ROOT


def double(x):
    return 2 * x


def compiled():
    return compile_cached(double, (numba.int64,), {}, Path(__file__))


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:200] + bytes(300) + data[500:]])
def test_a_damaged_kernel_is_compiled_again(tmp_path, monkeypatch, no_locks, pattern, damage):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    compiled()
    [path] = tmp_path.rglob(pattern)
    path.write_bytes(damage(path.read_bytes()))
    again = compiled()
    assert again(4) == 8
    assert not again.stats.cache_hits
    assert compiled().stats.cache_hits


def test_a_kernel_s_hash_follows_imports_across_folders():
    assert {path.stem for path in _with_imports(find("trek").module, set())} > {"trek", "rek", "gtrk", "rk", "rows"}


@pytest.mark.parametrize(("name", "value"), [("NUMBA_OPT", "0"), ("NUMBA_LOOP_VECTORIZE", "0")])
def test_code_that_was_built_under_other_settings_is_not_reused(tmp_path, monkeypatch, name, value):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    script = "from tests.solvers.core.compiling.test_cache import compiled; compiled()"
    subprocess.run([sys.executable, "-c", script], env=os.environ | {name: value}, cwd=ROOT, check=True)
    before = numba.config.CACHE_DIR
    assert list(tmp_path.rglob("*.nbc"))
    assert not compiled().stats.cache_hits
    assert compiled().stats.cache_hits
    assert numba.config.CACHE_DIR in (before, str(tmp_path))  # numba reads the environment again


def test_stored_trials_are_told_apart_by_those_settings_too(monkeypatch):
    before = source_hash(find("rk").module)
    monkeypatch.setenv("NUMBA_NUM_THREADS", "1")
    assert source_hash(find("rk").module) == before
    monkeypatch.setenv("NUMBA_OPT", "0")
    assert source_hash(find("rk").module) != before
