# @package _global_
defaults: [/experiment/rmr/_methods]
title: Six methods on a sparse 5000 x 50 system
caption: >
  Median and quartiles. The paper's caption prints xi = 0.2; its text and tables have -0.2, used here.
each_solver: {alpha: 1}
problems:
  - {name: sparse, m: 5000, n: 50, density: log10} # inferred, as in Table 2
view:
  kind: figure
  panels:
    - {plot: curves, x: iteration}
    - {plot: curves, x: cpu}
