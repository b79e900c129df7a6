# @package _global_
defaults: [/experiment/skm/_netlib]
title: SKM against its sample size, on blend and bandm
caption: >
  Mean and quartiles, of 3 trials in place of 10. As in the authors' scripts, a run stops when the residual has fallen
  by the factor that Table 1 lists. The sample sizes are ours, and include the one in that table.
trials: 3
problems:
  - {name: netlib/blend, optimum: -30, stop: {tol: 0.001}, solver: {beta: [1, 3, 10, 30, 100, 250, 377]}}
  - {name: netlib/bandm, optimum: -150, stop: {tol: 0.01}, solver: {beta: [1, 3, 10, 30, 100, 300, 1555]}}
