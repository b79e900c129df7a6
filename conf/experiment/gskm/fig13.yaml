# @package _global_
defaults: [/experiment/gskm/_sweep]
title: Time against sample size, on Netlib LPs
caption: >
  Mean and quartiles, with the tolerances of Table 3, capped at 500000 iterations.
stop: {rule: max_violation, max_iter: 500000}
each_problem: {form: standard}
problems:
  - {name: netlib/brandy, optimum: 1600, stop: {tol: 0.01}, solver: {beta: [1, 10, 50, 150, 1047]}}
  - {name: netlib/adlittle, optimum: 230000, stop: {tol: 0.001}, solver: {beta: [1, 10, 50, 150, 389]}}
  - {name: netlib/scorpion, optimum: 1900, stop: {tol: 0.01}, solver: {beta: [1, 10, 50, 150, 1709]}}
  - {name: netlib/bandm, optimum: -150, stop: {tol: 0.01}, solver: {beta: [1, 10, 50, 150, 1555]}}
  - {name: netlib/recipe, optimum: -260, stop: {tol: 0.001}, solver: {beta: [1, 10, 50, 150, 591]}}
