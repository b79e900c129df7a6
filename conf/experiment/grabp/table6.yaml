# @package _global_
defaults: [/experiment/grabp/_paper]
title: SuiteSparse matrices
each_solver: {blocks: norm}
problems:
  - name: suitesparse/ash958
  - name: suitesparse/illc1033
  - name: suitesparse/well1033
  - name: suitesparse/ch8-8-b1
  - name: suitesparse/illc1850
  - name: suitesparse/Franz1
