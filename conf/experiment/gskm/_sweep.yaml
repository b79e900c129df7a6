# @package _global_
defaults: [/experiment/gskm/_paper]
each_solver:
  delta: [0.2, 0.5, 0.8, 1.5]
view:
  kind: figure
  columns: 4
  panels:
    - {plot: sweep, x: beta, split: [problem, delta], xscale: log}
quick:
  each_solver: {delta: [0.5, 1.5]}
