# @package _global_
defaults: [/experiment/trgs/_consistent]
title: Consistent systems, uniform on (0.1, 1)
properties: [cond]
problems:
  - {name: uniform, t: 0.1, m: [1000, 2000, 3000, 4000, 5000], n: 50, label: "{m}x{n}"}
