"""The kernel cache when it is damaged, and locks where the file system has none."""

import errno
import threading
from pathlib import Path

import numba
import pytest

from kaczbench.problems.support import locks
from kaczbench.solvers.core.compiling.cache import compile_cached
from kaczbench.solvers.core.compiling.sources import _with_imports
from kaczbench.solvers.registry import find


def double(x):
    return 2 * x


def compiled():
    return compile_cached(double, (numba.int64,), {}, Path(__file__))


@pytest.fixture
def no_locks(monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(locks.FileLock, "acquire", refuse)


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


@pytest.mark.parametrize("native", [True, False])
def test_a_lock_has_one_holder(tmp_path, request, native):
    if not native:
        request.getfixturevalue("no_locks")
    waiting, order = threading.Event(), []

    def second():
        with locks.locked(tmp_path / "lock", waiting.set):
            order.append("second")

    thread = threading.Thread(target=second)
    with locks.locked(tmp_path / "lock"):
        thread.start()
        assert waiting.wait(30)
        order.append("first")
    thread.join(30)
    assert order == ["first", "second"]


def test_the_lock_of_a_killed_holder_is_taken_over(tmp_path, monkeypatch, no_locks):
    monkeypatch.setattr(locks, "ABANDONED", 0.1)
    (tmp_path / "lock.held").touch()
    with locks.locked(tmp_path / "lock"):
        assert (tmp_path / "lock.held").read_text()
    assert not list(tmp_path.iterdir())
