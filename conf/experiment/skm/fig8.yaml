# @package _global_
defaults: [/experiment/skm/_gaussian]
title: The fraction of constraints that SKM satisfies
caption: >
  Median and quartiles on 50000 x 100 Gaussian systems.
solvers:
  skm: {delta: [1, 1.6]}
each_solver:
  beta: [1, 10, 100, 1000, 50000]
view:
  kind: figure
  names: {delta: lambda}
  panels:
    - {plot: curves, x: iteration, y: satisfied, by: beta, split: [delta], xscale: log}
    - {plot: curves, x: cpu, y: satisfied, by: beta, split: [delta], xscale: log}
