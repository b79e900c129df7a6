# @package _global_
defaults: [/experiment/skm/_paper]
title: SKM beside LP solvers, on Netlib LPs in the standard form
caption: >
  HiGHS interior point and simplex stand in for fmincon's interior-point and active-set methods. They solve
  the LP to optimality, while the others only cut the largest violation by the given factor.
stop: {rule: max_violation}
each_problem: {form: standard}
properties: [m, n]
solvers:
  skm: {label: SKM}
  highs_ipm: {label: HiGHS IPM, optimise: true}
  highs_simplex: {label: HiGHS simplex, optimise: true}
problems: # p* is rounded up as in the authors' scripts; delta is the paper's lambda
  - {name: netlib/adlittle, optimum: 230000, stop: {tol: 0.01}, solver: {delta: 1.2, beta: 30}}
  - {name: netlib/agg, optimum: -3.59e+7, stop: {tol: 0.01}, solver: {delta: 1, beta: 100}}
  - {name: netlib/bandm, optimum: -150, stop: {tol: 0.01}, solver: {delta: 1.2, beta: 100}}
  - {name: netlib/blend, optimum: -30, stop: {tol: 0.001}, solver: {delta: 1.6, beta: 250}}
  - {name: netlib/brandy, optimum: 1600, stop: {tol: 0.05}, solver: {delta: 1, beta: 20}}
  - {name: netlib/degen2, optimum: -1400, stop: {tol: 0.01}, solver: {delta: 1.4, beta: 100}}
  - {name: netlib/finnis, optimum: 180000, stop: {tol: 0.05}, solver: {delta: 1, beta: 50}}
  - {name: netlib/recipe, optimum: -260, stop: {tol: 0.002}, solver: {delta: 1.2, beta: 30}}
  - {name: netlib/scorpion, optimum: 1900, stop: {tol: 0.005}, solver: {delta: 1.6, beta: 200}}
  - {name: netlib/stocfor1, optimum: -41000, stop: {tol: 0.1}, solver: {delta: 1.4, beta: 50}}
