"""Parts of older formats. tests/test_released.py opens whole results."""

from kaczbench.reports.migrations import _usable


def test_a_view_of_version_1_may_hold_keys_that_were_ignored():
    view = {"kind": "table", "tranpose": True, "transpose": "yes", "columns": 3}
    assert _usable(view) == {"kind": "table", "columns": 3}
