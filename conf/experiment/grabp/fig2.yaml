# @package _global_
title: GRABP-a against its number of blocks, on a dense 5000 x 500 system
caption: >
  Median and quartiles.
samples: 40
stop: {rule: relative, tol: 1.0e-8}
trials: 10
solvers:
  grabp_a: {label: GRABP-a, w: [1, 1.95], blocks: [2, 5, 10, 50, 100, 200]}
problems:
  - {name: gaussian, m: 5000, n: 500, rhs: slack}
view:
  kind: figure
  names: {blocks: t}
  panels:
    - {plot: curves, x: iteration, by: blocks, split: [w]}
    - {plot: curves, x: cpu, by: blocks, split: [w]}
