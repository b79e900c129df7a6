# @package _global_
defaults: [/experiment/rmr/_methods]
title: Rank-deficient UDV systems with m = 30n
each_solver: {alpha: 1}
each_problem: {name: udv, label: "{m}x{n}"}
problems:
  - {m: 1500, n: 50}
  - {m: 3000, n: 100}
  - {m: 4500, n: 150}
  - {m: 6000, n: 200}
  - {m: 7500, n: 250}
