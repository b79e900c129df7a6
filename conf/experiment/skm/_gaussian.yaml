# @package _global_
defaults: [/experiment/skm/_paper]
# Figures 5 to 8 share their trials.
stop: {rule: absolute, tol: 6.103515625e-5} # 2^-14
samples: 40
satisfied: true
solvers:
  skm: {label: SKM, delta: 1.6}
problems:
  - {name: gaussian, m: 50000, n: 100, rhs: halfnormal}
