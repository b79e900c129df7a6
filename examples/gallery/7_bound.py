"""
Test a theorem
==============

Strohmer and Vershynin's bound, over the mean of 100 trials of RK. "Loose" is the observed rate over the bound's.
"""

from kaczbench.runners import check_bounds
from kaczbench.solvers import bound


@bound("rk", "Strohmer and Vershynin", r"$\|x_k - x_*\|^2$")
def linear_rate(t):
    errors = t.distance(t.x) ** 2
    return errors, (1 - t.sigma[-1] ** 2 / t.frobenius) ** t.k * errors[0]


findings = check_bounds(linear_rate, trials=100, steps=400)
findings.figure().savefig("bound.png")
findings.table()
