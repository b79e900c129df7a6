"""Leventhal and Lewis's bound."""

from kaczbench.reports.theory.verdicts import judge
from kaczbench.solvers import bound
from tests.helpers.bounds import ISOTROPIC, assert_tight, measure


def test_the_bound_is_attained():
    assert_tight("rp/theorem_4_3", ISOTROPIC, 1 - 1 / 8)


def test_a_rate_that_is_a_quarter_too_fast_fails():
    @bound("rp")
    def too_fast(t):
        d = t.distance(t.x)
        return d**2, (1 - 1.25 / 8) ** t.k * d[0] ** 2

    assert not judge(measure(too_fast, ISOTROPIC, 12, 400)).holds
