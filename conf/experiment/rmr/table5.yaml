# @package _global_
defaults: [/experiment/rmr/_paper]
title: RMR against its step size, on dense Gaussian systems
solvers:
  rmr: {label: RMR, alpha: [0.1, 0.4, 0.55, 0.8, 1.05, 1.3, 1.55, 1.85]}
problems:
  - {name: gaussian, m: 5000, n: [100, 200, 300, 400, 500, 600], label: "{m}x{n}"}
view: {transpose: true}
