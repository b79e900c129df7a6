# @package _global_
defaults: [/experiment/skm/_gaussian]
title: Convergence of SKM, for sample sizes from 1 to m
caption: >
  Median and quartiles on 50000 x 100 Gaussian systems, with lambda = 1.6. The sample sizes are ours.
each_solver:
  beta: [1, 10, 100, 1000, 5000, 10000, 50000]
view:
  kind: figure
  panels:
    - {plot: curves, x: iteration, by: beta, xscale: log}
    - {plot: curves, x: cpu, by: beta, xscale: log}
