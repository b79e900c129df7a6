# @package _global_
title: A Gaussian system of 500×20 in which a share of $b$ is corrupted
caption: >
  Each column is a share. A corrupted entry is off by up to five times the root mean square of $b$. CGLS gives the
  least-squares solution, to which TARK tends. An iteration of QRK reads 400 rows.
trials: 5
samples: 10
budget: {iterations: 4000}
stop: {rule: truth, tol: 1.0e-16}
solvers:
  rk: {label: RK}
  tark: {label: TARK}
  cgls: {label: CGLS}
  quantile_rk: {label: "QRK ($q={q}$)", q: [0.5, 0.7]}
problems:
  - {name: gaussian, rhs: consistent, m: 500, n: 20, corrupted: [0.05, 0.1, 0.2, 0.3, 0.4, 0.5], label: "{corrupted}"}
view:
  rows: [truth, passes]
  versus: QRK ($q=0.7$)
  names: {corrupted: share corrupted}
  panels:
    - {plot: sweep, x: corrupted, y: truth}
    - {plot: curves, x: iteration, y: truth, where: {corrupted: 0.2}, title: 20% corrupted}
quick:
  problems: [{name: gaussian, rhs: consistent, m: 500, n: 20, corrupted: [0.05, 0.2, 0.5], label: "{corrupted}"}]
