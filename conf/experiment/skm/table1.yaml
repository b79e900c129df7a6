# @package _global_
defaults: [/experiment/skm/_paper]
title: SKM beside LP solvers, on Netlib LPs in the standard form
caption: >
  SciPy's trust-constr and SLSQP stand in for fmincon's interior-point and active-set methods, from the same x0 and
  under the paper's halting rule, capped at 1000 iterations or 10 s. Their times include Python's overhead. HiGHS, which
  solves the LP to optimality, is what a user would run today; no claim is judged on it.
stop: {rule: max_violation}
each_problem: {form: standard, x0: 1} # the authors' script starts only adlittle at 10
properties: [m, n]
solvers:
  skm: {label: SKM}
  trust_constr: {label: trust-constr, optimise: true, stop: &cap {max_iter: 1000, max_seconds: 10}}
  slsqp: {label: SLSQP, optimise: true, stop: *cap}
  highs_ipm: {label: HiGHS IPM, optimise: true}
  highs_simplex: {label: HiGHS simplex, optimise: true}
problems: # p* is rounded up as in the authors' scripts; delta is the paper's lambda
  - {name: netlib/adlittle, optimum: 230000, x0: 10, stop: {tol: 0.01}, solver: {delta: 1.2, beta: 30}}
  - {name: netlib/agg, optimum: -3.59e+7, stop: {tol: 0.01}, solver: {delta: 1, beta: 100}}
  - {name: netlib/bandm, optimum: -150, stop: {tol: 0.01}, solver: {delta: 1.2, beta: 100}}
  - {name: netlib/blend, optimum: -30, stop: {tol: 0.001}, solver: {delta: 1.6, beta: 250}}
  - {name: netlib/brandy, optimum: 1600, stop: {tol: 0.05}, solver: {delta: 1, beta: 20}}
  - {name: netlib/degen2, optimum: -1400, stop: {tol: 0.01}, solver: {delta: 1.4, beta: 100}}
  - {name: netlib/finnis, optimum: 180000, stop: {tol: 0.05}, solver: {delta: 1, beta: 50}}
  - {name: netlib/recipe, optimum: -260, stop: {tol: 0.002}, solver: {delta: 1.2, beta: 30}}
  - {name: netlib/scorpion, optimum: 1900, stop: {tol: 0.005}, solver: {delta: 1.6, beta: 200}}
  - {name: netlib/stocfor1, optimum: -41000, stop: {tol: 0.1}, solver: {delta: 1.4, beta: 50}}
quick:
  solvers: {trust_constr: {stop: {max_iter: 20}}}
  problems: [{name: netlib/adlittle, optimum: 230000, x0: 10, stop: {tol: 0.01}, solver: {delta: 1.2, beta: 30}}]
