# @package _global_
defaults: [/experiment/skm/_sweep]
title: SKM against its sample size, on random systems
caption: >
  Mean and quartiles. The Gaussian runs stop at a residual of 2^-14, as the text says. The correlated ones would then
  take hours, and stop by the rule of the authors' scripts, when it has fallen by that factor.
stop: {rule: absolute, tol: 6.103515625e-5} # 2^-14
each_solver:
  delta: [1, 1.2, 1.4, 1.6, 1.8, 2]
each_problem: {rhs: halfnormal, n: 100}
problems:
  - {name: gaussian, m: 40000, solver: {beta: [1, 10, 30, 100, 300, 1000, 3000, 10000, 40000]}}
  - {name: correlated, m: 10000, stop: {rule: initial}, solver: {beta: [1, 10, 30, 100, 300, 1000, 3000, 10000]}}
