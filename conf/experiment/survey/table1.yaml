# @package _global_
defaults: [/experiment/survey/_paper]
title: The order of the rows, on Gaussian systems
solvers:
  rk: {label: RK}
  cyclic: {label: cyclic}
  reshuffled: {name: cyclic, order: reshuffled, label: reshuffled}
  shuffled: {name: cyclic, order: shuffled, label: shuffled once}
problems:
  - {name: gaussian, m: 2000, n: [50, 200, 500], label: "{m}x{n}"}
  - {name: gaussian, m: 4000, n: [100, 500, 1000], label: "{m}x{n}"}
  - {name: gaussian, m: 20000, n: [200, 1000], label: "{m}x{n}"}
quick:
  problems: [{name: gaussian, m: 2000, n: 200, label: "{m}x{n}"}]
