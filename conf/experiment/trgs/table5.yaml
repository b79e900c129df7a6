# @package _global_
defaults: [/experiment/trgs/_inconsistent]
title: Inconsistent systems, uniform on (0.5, 1)
properties: [cond]
problems:
  - {name: uniform, t: 0.5, m: [1000, 2000, 3000, 4000, 5000], n: 100, label: "{m}x{n}"}
