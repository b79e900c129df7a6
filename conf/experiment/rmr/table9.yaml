# @package _global_
defaults: [/experiment/rmr/_methods]
title: SuiteSparse matrices
each_solver: {delta: 0.3, alpha: 0.95, block_size: norm_ceil} # inferred: the bracket in tau is a ceiling
each_problem: {x0: 0}
problems:
  - name: suitesparse/ash219
  - name: suitesparse/ash958
  - name: suitesparse/ch7-8-b1
  - name: suitesparse/well1033
  - name: suitesparse/illc1850
  - name: suitesparse/ch6-6-b5
