# @package _global_
# Zhu, Lei and Xie, section 4.1.
trials: 10
statistic: mean
stop: {rule: relative, tol: 1.0e-8, max_iter: 5000000, max_seconds: null}
each_problem: {rhs: slack}
each_solver:
  blocks: 10
  beta: 100 # inferred
  delta: 0.8 # inferred
  xi: -0.1 # inferred
solvers:
  rp: {label: RP}
  skm: {label: SKM}
  gskm: {label: GSKM}
  paskm: {label: PASKM, rule: 31} # inferred: mu1 from the eigenvalues of A'A, rows not normalised
  grabp_c: {label: "GRABP-c (alpha={alpha}/zeta)", alpha: [1, 1.95]}
  grabp_a: {label: "GRABP-a (w={w})", w: [1, 1.95]}
