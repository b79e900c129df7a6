# @package _global_
defaults: [/experiment/trgs/_tomography]
title: Convergence on the tomography problem
caption: >
  Median and quartiles.
view:
  kind: figure
  panels:
    - {plot: curves, x: iteration}
    - {plot: curves, x: cpu}
