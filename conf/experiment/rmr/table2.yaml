# @package _global_
defaults: [/experiment/rmr/_methods]
title: Sparse Gaussian systems with 5000 rows
problems: # inferred: the logarithm in the density is to base 10
  - {name: sparse, density: log10, m: 5000, n: [100, 200, 300, 400, 500, 600], label: "{m}x{n}"}
