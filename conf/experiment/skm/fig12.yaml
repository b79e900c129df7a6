# @package _global_
defaults: [/experiment/skm/_netlib]
title: SKM against its sample size, on brandy and degen2
problems:
  - {name: netlib/brandy, optimum: 1600, stop: {tol: 0.05}, solver: {beta: [1, 3, 10, 20, 50, 100, 300, 1047]}}
  - {name: netlib/degen2, optimum: -1400, stop: {tol: 0.01}, solver: {beta: [1, 3, 10, 30, 100, 300, 2403]}}
