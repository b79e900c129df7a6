# @package _global_
defaults: [/experiment/survey/_paper]
title: GRK and CGLS on Gaussian systems
trials: 3 # on 20000 x 1000, a trial of GRK takes a minute
solvers:
  grk: {label: GRK}
  cgls: {label: CGLS}
problems:
  - {name: gaussian, m: [4000, 20000], n: 1000, label: "{m}x{n}"}
quick:
  problems: [{name: gaussian, m: 4000, n: 1000, label: "{m}x{n}"}]
