# @package _global_
defaults: [/experiment/gskm/_gaussian]
caption: >
  At the paper's size and on its grid, but with 3 trials in place of 10, and with beta = 5000 cut off after 6000
  iterations.
trials: 3
problems:
  - {m: 5000, n: 1000, solver: {beta: [1, 50, 100, 1000]}}
  - {m: 5000, n: 1000, solver: {beta: 5000}, stop: {max_iter: 6000}}
