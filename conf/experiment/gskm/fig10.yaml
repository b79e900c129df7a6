# @package _global_
defaults: [/experiment/gskm/_curves]
title: Satisfied constraints against iterations, on a 5000 x 1000 Gaussian system
view:
  panels:
    - {plot: curves, x: iteration, y: satisfied, xscale: log, split: [beta, delta]}
