"""
Compare methods
===============

Three methods meet the same five Gaussian systems. ``versus`` says whether a lead over RK is more than chance.
"""

import kaczbench as kb

results = kb.run(
    solvers=["rk", "gtrk", "cgls"],
    problems=[{"name": "gaussian", "m": 1000, "n": 50}],
    stop={"rule": "rse", "tol": 1e-10},
    trials=5,
    samples=20,
    jobs=1,
)
panels = [{"plot": "curves", "x": x} for x in ("iteration", "passes")]
results.figure(panels=panels).savefig("compare.png")
results.table(rows=["IT", "passes"], measure="passes", speedup="rk", versus="rk")
