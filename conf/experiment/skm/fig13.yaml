# @package _global_
defaults: [/experiment/skm/_netlib]
title: SKM against its sample size, on finnis and recipe
problems:
  - {name: netlib/finnis, optimum: 180000, stop: {tol: 0.05}, solver: {beta: [1, 3, 10, 50, 100, 300, 3123]}}
  - {name: netlib/recipe, optimum: -260, stop: {tol: 0.002}, solver: {beta: [1, 3, 10, 30, 100, 300, 591]}}
