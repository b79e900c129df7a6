"""Locks, also where the file system has none."""

import threading

import pytest

from kaczbench.problems.support import locks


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
