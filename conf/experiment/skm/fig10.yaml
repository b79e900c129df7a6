# @package _global_
defaults: [/experiment/skm/_netlib]
title: SKM against its sample size, on adlittle and agg
problems:
  - {name: netlib/adlittle, optimum: 230000, stop: {tol: 0.01}, solver: {beta: [1, 3, 10, 30, 100, 389]}}
  - {name: netlib/agg, optimum: -3.59e+7, stop: {tol: 0.01}, solver: {beta: [1, 3, 10, 30, 100, 300, 2207]}}
