# @package _global_
defaults: [/experiment/gskm/_curves]
title: Residual against time, on a 5000 x 1000 Gaussian system
view:
  panels:
    - {plot: curves, x: cpu, split: [beta, delta]}
