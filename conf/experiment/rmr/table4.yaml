# @package _global_
defaults: [/experiment/rmr/_methods]
title: Sparse Gaussian systems with m = 10n
each_problem: {name: sparse, density: log10, label: "{m}x{n}"} # inferred, as in Table 2
problems:
  - {m: 1000, n: 100}
  - {m: 2000, n: 200}
  - {m: 3000, n: 300}
  - {m: 4000, n: 400}
  - {m: 5000, n: 500}
  - {m: 6000, n: 600}
