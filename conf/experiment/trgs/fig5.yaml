# @package _global_
defaults: [/experiment/trgs/_inconsistent]
title: Convergence on divorce, inconsistent
caption: >
  Median and quartiles. Times start at the cost of set-up.
problems:
  - name: suitesparse/divorce
view:
  kind: figure
  panels:
    - {plot: curves, x: iteration}
    - {plot: curves, x: cpu}
