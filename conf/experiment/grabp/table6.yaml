# @package _global_
defaults: [/experiment/grabp/_paper]
title: SuiteSparse matrices
each_solver: {blocks: norm_ceil} # inferred: sections 4.1 and 4.4 write both the floor and the ceiling
problems:
  - name: suitesparse/ash958
  - name: suitesparse/illc1033
  - name: suitesparse/well1033
  - name: suitesparse/ch8-8-b1
  - name: suitesparse/illc1850
  - name: suitesparse/Franz1
