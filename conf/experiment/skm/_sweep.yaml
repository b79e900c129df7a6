# @package _global_
defaults: [/experiment/skm/_paper]
solvers:
  skm: {label: SKM}
each_solver:
  delta: [1, 1.2, 1.4, 1.6, 1.8]
view:
  kind: figure
  names: {delta: lambda}
  panels:
    - {plot: sweep, x: beta, by: delta, split: [problem], xscale: log}
