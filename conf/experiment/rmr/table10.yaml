# @package _global_
title: Properties of the SuiteSparse matrices
properties: [m, n, density, cond, norm2]
problems:
  - name: suitesparse/ash219
  - name: suitesparse/ash958
  - name: suitesparse/ch7-8-b1
  - name: suitesparse/well1033
  - name: suitesparse/illc1850
  - name: suitesparse/ch6-6-b5
