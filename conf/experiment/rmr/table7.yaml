# @package _global_
defaults: [/experiment/rmr/_methods]
title: Rank-deficient UDV systems with 5000 rows
each_solver: {alpha: 1}
problems:
  - {name: udv, m: 5000, n: [50, 100, 150, 200, 250], label: "{m}x{n}"}
