# @package _global_
defaults: [/experiment/grabp/_paper]
solvers:
  paskm: {delta: 0.75} # inferred for the random systems; rule (31) is very sensitive to delta near 1
