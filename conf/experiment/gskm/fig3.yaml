# @package _global_
title: The negative xi for which GSKM provably converges
caption: >
  The set Q2 of equation (26), with mu1 = 0.3 and mu2 = 1.
view:
  kind: figure
  columns: 1
  panels:
    - {plot: formula, name: gskm_region, with: {mu1: 0.3, mu2: 1}}
