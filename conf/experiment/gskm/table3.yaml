# @package _global_
defaults: [/experiment/gskm/_paper]
title: SKM, GSKM and PASKM beside LP solvers, on Netlib LPs in the standard form
caption: >
  SciPy's trust-constr and SLSQP stand in for fmincon's interior-point and active-set methods, from the same x0 and
  under the paper's halting rule, capped at 1000 iterations or 10 s. Their times include Python's overhead. HiGHS, which
  solves the LP to optimality, is what a user would run today; no claim is judged on it.
  The paper prints one time for the better GSKM and one for the better PASKM; each stands under both.
stop: {rule: max_violation, max_iter: 2000000}
each_problem: {form: standard} # and p* rounded up: the SKM paper's framework, which this one follows
each_solver: {delta: 0.5} # inferred: the paper says only that it is below 1
properties: [m, n]
solvers:
  trust_constr: {label: trust-constr, optimise: true, stop: &cap {max_iter: 1000, max_seconds: 10}}
  slsqp: {label: SLSQP, optimise: true, stop: *cap}
  highs_ipm: {label: HiGHS IPM, optimise: true}
  highs_simplex: {label: HiGHS simplex, optimise: true}
problems:
  - {name: netlib/adlittle, optimum: 230000, stop: {tol: 0.001}, solver: {beta: 150}}
  - {name: netlib/agg, optimum: -3.59e+7, stop: {tol: 0.01}, solver: {beta: 50}}
  - {name: netlib/bandm, optimum: -150, stop: {tol: 0.01}, solver: {beta: 50}}
  - {name: netlib/blend, optimum: -30, stop: {tol: 0.001}, solver: {beta: 50}}
  - {name: netlib/brandy, optimum: 1600, stop: {tol: 0.01}, solver: {beta: 1}}
  - {name: netlib/degen2, optimum: -1400, stop: {tol: 0.01}, solver: {beta: 100}}
  - {name: netlib/finnis, optimum: 180000, stop: {tol: 0.001}, solver: {beta: 10}}
  - {name: netlib/recipe, optimum: -260, stop: {tol: 0.001}, solver: {beta: 50}}
  - {name: netlib/scorpion, optimum: 1900, stop: {tol: 0.01}, solver: {beta: 50}}
  - {name: netlib/stocfor1, optimum: -41000, stop: {tol: 0.001}, solver: {beta: 50}}
quick:
  solvers: {trust_constr: {stop: {max_iter: 20}}}
  problems: [{name: netlib/adlittle, optimum: 230000, stop: {tol: 0.001}, solver: {beta: 150}}]
