# @package _global_
defaults: [/experiment/gskm/_gaussian]
caption: >
  At the paper's size and on its grid, but with one trial in place of 10.
trials: 1
each_solver:
  beta: [1, 50, 100, 1000, 5000]
problems:
  - {m: 5000, n: 1000}
