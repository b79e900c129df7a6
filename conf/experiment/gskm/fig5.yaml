# @package _global_
defaults: [/experiment/gskm/_sweep]
title: Time against sample size, on correlated systems
caption: >
  At the paper's sizes, but with 3 trials in place of 10 and a thinned grid of sample sizes. PASKM is given mu1 = (1
  - sqrt(n/m))^2 / 1200, the Marchenko-Pastur value of footnote 7, because computing it would take far longer than the
  solve.
trials: 3
each_problem: {name: correlated, signs: false, rhs: tight, between: {low: 0.9, high: 1.0}, label: "{m}x{n}"}
problems:
  - {m: 20000, n: 1000, solver: {mu1: 5.0e-4, beta: [1, 10, 100, 1000, 20000]}}
  - {m: 50000, n: 4000, solver: {mu1: 4.3e-4, beta: [10, 100, 1000, 50000]}}
