# @package _global_
defaults: [/experiment/grabp/_paper]
title: Netlib LPs in the inequality form
caption: The paper stops at 50 s. Iteration caps stand in for that, so that no count depends on the machine.
each_problem: {rhs: null, form: inequality}
each_solver: {blocks: 5, beta: 50} # beta is inferred for the LPs
stop: {rule: max_violation, tol: 1.0e-3, max_iter: 1000000}
solvers:
  rp: {stop: {max_iter: 10000000}} # its step reads one row
problems:
  - {name: netlib/share2b}
  - {name: netlib/recipe}
  - {name: netlib/scsd1, stop: {tol: 1.0e-2}}
  - {name: netlib/scsd6, stop: {tol: 1.0e-2, max_iter: 200000}}
  - {name: netlib/fit1d, stop: {max_iter: 200000}}
