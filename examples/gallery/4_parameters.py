"""
Map two parameters
==================

A list is an axis of the grid. Here SKM's sample size meets its step, in passes over A.
"""

import kaczbench as kb

results = kb.run(
    solvers=[{"name": "skm", "beta": [1, 3, 10, 30, 100], "delta": [0.8, 1, 1.3, 1.6, 1.9]}],
    problems=[{"name": "gaussian", "m": 500, "n": 30}],
    trials=3,
    jobs=1,
)
names = {"beta": r"sample size $\beta$", "delta": r"step $\delta$"}
results.figure(plot="heatmap", x="beta", y="delta", z="passes", names=names, width=5).savefig("parameters.png")
