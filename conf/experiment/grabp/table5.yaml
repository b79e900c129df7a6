# @package _global_
title: Properties of the SuiteSparse matrices
properties: [m, n, density, cond, norm2]
problems:
  - name: suitesparse/ash958
  - name: suitesparse/illc1033
  - name: suitesparse/well1033
  - name: suitesparse/ch8-8-b1
  - name: suitesparse/illc1850
  - name: suitesparse/Franz1
