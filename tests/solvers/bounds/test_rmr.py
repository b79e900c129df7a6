"""The RMR paper's bounds."""

import pytest

from kaczbench.reports.theory.verdicts import judge
from tests.helpers.bounds import ISOTROPIC, LINE, assert_tight, measure


def test_theorem_1_is_attained():
    assert_tight("rmr/theorem_1", ISOTROPIC, 1 - 0.75 / 8, block_size=1, alpha=0.5)


def test_the_smallest_counterexample_to_the_misprint():
    grmr = {"block_size": 1, "xi": -0.2}
    printed, corrected = (measure(f"rmr/theorem_3{end}", LINE, 1, 300, **grmr) for end in ("_as_printed", ""))
    assert (printed["bound"][1], corrected["bound"][1]) == pytest.approx((0.5**0.5 - 0.4, 0.5**0.5))
    assert (printed["low"][1], printed["high"][1]) == (0, 1)  # the first step is a plain one
    assert (judge(printed).holds, judge(corrected).holds) == (False, True)
