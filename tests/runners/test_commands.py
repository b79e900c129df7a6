"""The commands that run no experiment."""

from tests.helpers.runs import SMALL


def test_a_newer_format_is_refused_with_the_way_out(cli, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr("kaczbench.reports.storage.FORMAT_VERSION", 99)
        cli(f"solver=rp {SMALL}")
    assert "upgrade kaczbench" in cli("redraw", expect=2).err
