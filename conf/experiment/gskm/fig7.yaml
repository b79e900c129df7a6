# @package _global_
defaults: [/experiment/gskm/_gaussian]
title: Time against small sample sizes, on a 2000 x 500 Gaussian system
caption: >
  Mean and quartiles.
each_solver:
  delta: [0.2, 0.5, 0.8, 1, 1.2, 1.5, 1.7, 1.9]
  beta: [1, 3, 10, 50, 100]
problems:
  - {m: 2000, n: 500}
view:
  kind: figure
  columns: 4
  panels:
    - {plot: sweep, x: beta, split: [delta], xscale: log}
