# @package _global_
title: The gain of a step against its sample size
caption: >
  Equation (8) with m = 200, n = 10, c = 1 and C = 100, for s satisfied constraints. The values of s are ours.
view:
  kind: figure
  columns: 1
  panels:
    - {plot: formula, name: gain, with: {m: 200, n: 10, c: 1, overhead: 100, satisfied: [50, 100, 150, 180, 195]}}
