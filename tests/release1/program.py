"""Written for the first release. It must keep running as it is, after experiment.yaml, and print expected.txt."""

import numpy as np
from method import relaxed

from kaczbench.problems import System
from kaczbench.reports import Results, load
from kaczbench.solvers import InputError, Result, solve

A = np.random.default_rng(0).standard_normal((60, 5))
system = System(A, A @ np.ones(5), "equations", None, np.ones(5))
for result in (
    solve(A, system.b, "rk", tol=1e-6, max_iter=None, max_seconds=10, x0=None, seed=3),
    solve(A=A, b=system.b, solver="skm", beta=10),
    solve(A, system.b, relaxed, kind=1.5),
):
    print(isinstance(result, Result), result.status, result.iterations, result.cpu_seconds >= result.setup_seconds)
try:
    solve(A, system.b, "skm", delta=3)
except InputError as error:
    print(error)

results = load("results/custom/experiment")
print(isinstance(results, Results), results.name, results.guests, results.follows_protocol)
print([results.config[key] for key in ("title", "trials", "clock", "paper")], results.run["config"]["stop"]["rule"])
print(results.summary[["problem", "label", "iterations_median"]].to_csv(index=False), end="")
