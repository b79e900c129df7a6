"""A run under either clock."""

import pytest

from kaczbench.reports import load
from tests.helpers.runs import SMALL


def test_curves_change_clock_and_back(cli):
    cli(f"solver=rp {SMALL} trials=2 out=o clock=paper")
    paper = load("o")
    own = paper.under("own")
    for results in (paper, own):
        ends = results.curves.groupby("trial")["cpu_seconds"].last()
        assert list(ends) == pytest.approx(list(results.trials["cpu_seconds"]))
    assert list(own.trials["cpu_seconds"]) == list(paper.trials["own_seconds"])
