"""Written for the second release. It must keep running as it is, after experiment.yaml, and print expected.txt."""

import numpy as np
import scipy.sparse as sp
from methods import declared, flagged, monotone, pairs, planted

from kaczbench import problems, reports
from kaczbench.runners import check_bounds, run
from kaczbench.solvers import Result, Sample, rmr, solve

system = problems.load("gaussian", m=60, n=5)
A, b = system.A, system.A @ np.ones(5)
seen = []
for result in (
    solve(A, b, declared, delta=1.2, budget=1, metrics=1, reading=1, seed=2),
    solve(A, b, flagged, stop="rse", solution=np.ones(5)),
    solve(sp.csr_array(A), b, pairs, stop="truth", truth=np.ones(5), tol=1e-6),
    solve(A, b, rmr.rmr, kind="equations", max_iter=7, callback=seen.append),
    solve(A, b, "hildreth", x0=np.full(5, 9.0)),
):
    last = result.curve[-1]
    print(result.status, result.iterations, result.exact, f"{result.passes:.3f}", isinstance(last, Sample), len(seen))
for result in solve(A, b), solve(A, b, "rk", measure=False), solve(A, b + np.sin(np.arange(60)), kind="least_squares"):
    print(isinstance(result, Result), result.status, result.exact, result.curve, result.x.round(4).tolist())
print(Sample(1, 0.5, 0.1, None, None, 2.0, 0.3).truth_error, Result(b, "converged", 3, 0.5, 0.1, 0.0, "text").message)

posed = problems.System(A, b, "equations", truth=np.ones(5), notes=["A note"])
print(posed.truth_error(np.zeros(5)), posed.nearest_solution().round(6).tolist(), posed.as_inequalities().A.shape)
results = run(solvers=["rk", {"name": declared, "delta": [0.5, 1]}], problems=[planted, posed], trials=2, jobs=1)
print(results.summary[["label", "iterations_median", "converged"]].to_csv(index=False), end="")
print(results.trials["truth_error"].lt(1e-12).all(), results.curves["truth_error"].notna().all(), results.failures())
print("toprule" in results.table(speedup="rk", bold=True).latex, len(results.figure().axes) > 0)

stored = reports.load("results/custom/experiment")
print(stored.under("paper").summary[["problem", "label", "iterations_median"]].to_csv(index=False), end="")
print(stored.scorecard["verdict"].tolist(), stored.claims["verdict"].tolist()[:2], len(stored.solutions))
print(type(check_bounds(monotone, trials=3)).__name__)
