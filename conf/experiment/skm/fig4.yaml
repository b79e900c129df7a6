# @package _global_
defaults: [/experiment/skm/_sweep]
title: SKM against its sample size, on random systems
caption: >
  Mean and quartiles of 10 trials, to a residual of 2^-14.
stop: {rule: absolute, tol: 6.103515625e-5} # 2^-14
each_solver:
  delta: [1, 1.2, 1.4, 1.6, 1.8, 2]
each_problem: {rhs: halfnormal, n: 100}
problems:
  - {name: gaussian, m: 40000, solver: {beta: [1, 10, 30, 100, 300, 1000, 3000, 10000, 40000]}}
  - {name: correlated, m: 10000, solver: {beta: [1, 10, 30, 100, 300, 1000, 3000, 10000]}}
