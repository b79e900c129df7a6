# @package _global_
defaults: [/experiment/rmr/_methods]
title: Netlib LPs in the standard form
caption: >
  The paper's degen2 is 1957 x 534, the original columns with every row taken as an equality. That system
  is infeasible, so the standard form is run instead.
stop: {rule: max_violation, max_iter: 5000000}
each_problem: {rhs: null, x0: 0, form: standard}
each_solver: {block_size: 5} # beta and delta are inferred to be as in Example 2
properties: [m, n]
solvers: {paskm1: null}
problems:
  - {name: netlib/sc50b, stop: {tol: 1.0e-2}, solver: {xi: -0.1, alpha: 0.9}}
  - {name: netlib/adlittle, stop: {tol: 1.0e-2}, solver: {xi: 0.01, alpha: 0.85}}
  - {name: netlib/recipe, stop: {tol: 1.0e-4}, solver: {xi: -0.2, alpha: 1.05}}
  - {name: netlib/degen2, stop: {tol: 1.0e-2}, solver: {xi: -0.1, alpha: 1.05}}
