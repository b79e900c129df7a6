# @package _global_
defaults: [/experiment/rmr/_paper]
title: RMR against its step size, on a dense 5000 x 300 system
caption: >
  Median and quartiles, for the step sizes of Table 5.
solvers:
  rmr: {label: RMR, alpha: [0.1, 0.4, 0.55, 0.8, 1.05, 1.3, 1.55, 1.85]}
problems:
  - {name: gaussian, m: 5000, n: 300}
view:
  kind: figure
  panels:
    - {plot: curves, x: iteration, by: alpha}
    - {plot: curves, x: cpu, by: alpha}
