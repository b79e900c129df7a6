# @package _global_
defaults: [/experiment/gskm/_gaussian]
title: Time against sample size, on Gaussian systems
caption: >
  At the paper's sizes, but with 3 trials in place of 10 and a thinned grid of sample sizes, which ends at 1000 for
  the larger system.
trials: 3
problems:
  - {m: 2000, n: 500, solver: {beta: [1, 10, 50, 100, 2000]}}
  - {m: 5000, n: 1000, solver: {beta: [1, 50, 100, 1000]}}
