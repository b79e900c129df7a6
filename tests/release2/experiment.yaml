# Written for the second release. It must keep running as it is.
title: Format 2
trials: 3
keep: solution
stop: {rule: rse, tol: 1.0e-6}
solvers:
  rk: {label: RK}
  cgls: {label: CGLS}
  mine: {name: "methods.py:declared", label: "Mine ({delta})", delta: [0.8, 1.0]}
problems:
  - {name: gaussian, m: 60, n: 5, label: G}
  - {name: "methods.py:planted", label: P}
published: published.csv
claims:
  - {text: CGLS beats the others, winner: CGLS}
