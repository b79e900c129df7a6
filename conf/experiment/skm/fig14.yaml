# @package _global_
defaults: [/experiment/skm/_netlib]
title: SKM against its sample size, on scorpion and stocfor1
problems:
  - {name: netlib/scorpion, optimum: 1900, stop: {tol: 0.005}, solver: {beta: [1, 3, 10, 30, 100, 200, 500, 1709]}}
  - {name: netlib/stocfor1, optimum: -41000, stop: {tol: 0.1}, solver: {beta: [1, 3, 10, 50, 100, 300, 565]}}
