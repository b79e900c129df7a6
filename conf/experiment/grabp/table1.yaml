# @package _global_
defaults: [/experiment/grabp/_random]
title: Dense Gaussian systems with 5000 rows
problems:
  - {name: gaussian, m: 5000, n: [100, 200, 300, 400, 500, 600], label: "{m}x{n}"}
