"""
Survive corrupted data
======================

A fifth of b is grossly wrong. RK stalls, and least squares is pulled away. QuantileRK skips the rows that are far off.
"""

import kaczbench as kb

results = kb.run(
    solvers=["rk", "cgls", "quantile_rk"],
    problems=[{"name": "gaussian", "m": 500, "n": 20, "rhs": "consistent", "corrupted": 0.2}],
    stop={"rule": "truth", "tol": 1e-12},
    budget={"iterations": 2000},
    trials=5,
    samples=20,
    jobs=1,
)
results.figure(x="iteration", y="truth", width=5).savefig("corrupted.png")
results.table(rows=["truth"])
