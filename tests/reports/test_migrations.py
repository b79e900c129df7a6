"""Parts of older formats. tests/test_released.py opens whole results."""

import pytest

from kaczbench.reports import load
from kaczbench.reports.migrations import _usable
from tests.helpers.paths import ROOT


def test_a_view_of_version_1_may_hold_keys_that_were_ignored():
    view = {"kind": "table", "tranpose": True, "transpose": "yes", "columns": 3}
    assert _usable(view) == {"kind": "table", "columns": 3}


def test_old_results_gain_what_their_trials_tell():
    results = load(ROOT / "tests/release2/stored")
    assert list(results.summary["success"]) == list(results.summary["converged"] / results.summary["trials"])
    means = results.trials.groupby(["problem", "label"], sort=False)["error"].mean()
    assert list(results.summary["error_mean"]) == pytest.approx(list(means), rel=1e-12, abs=0)
    assert "100%" in results.table(rows=["success", "truth", "accuracy"]).markdown
