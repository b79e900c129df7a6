# @package _global_
defaults: [/experiment/rmr/_paper]
title: GRMR against its momentum, on a 5000 x 100 UDV system
caption: >
  Median and quartiles, for the values of xi in Table 8.
solvers:
  grmr: {label: GRMR, alpha: 0.95, xi: [-0.6, -0.4, -0.2, 0, 0.6, 0.9]}
problems:
  - {name: udv, m: 5000, n: 100}
view:
  kind: figure
  panels:
    - {plot: curves, x: iteration, by: xi}
    - {plot: curves, x: cpu, by: xi}
