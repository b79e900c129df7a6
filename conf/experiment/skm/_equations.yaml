# @package _global_
defaults: [/experiment/skm/_paper]
caption: >
  Mean and quartiles. The paper gives neither size nor tolerance: these are 10000 x 100 systems of equations, run
  until the residual has fallen by 2^-14, with lambda = 1. SKM takes each equation as two inequalities. To that
  tolerance a correlated system has rank one: a few steps solve it, and its times are mostly set-up.
stop: {rule: initial, tol: 6.103515625e-5}
each_problem: {m: 10000, n: 100, rhs: consistent}
solvers:
  skm: {label: SKM, beta: [1, 3, 10, 30, 100, 300, 1000, 3000]}
  block_kaczmarz: {label: block Kaczmarz, block_size: [1, 3, 10, 30, 100, 300, 1000, 3000]}
view:
  kind: figure
  panels:
    - {plot: sweep, x: [beta, block_size], split: [problem], xscale: log, xlabel: sample size or block size}
