# @package _global_
defaults: [/experiment/rmr/_paper]
title: GRMR against its momentum, on UDV systems
solvers:
  grmr: {label: GRMR, alpha: 0.95, xi: [-0.6, -0.4, -0.2, 0, 0.6, 0.9]}
problems:
  - {name: udv, m: 5000, n: [50, 100, 150, 200, 250, 300], label: "{m}x{n}"}
view: {transpose: true}
