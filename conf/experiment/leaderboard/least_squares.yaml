# @package _global_
defaults: [/experiment/leaderboard/_protocol]
title: Inconsistent min |Ax - b|
stop: {rule: normal}
solvers:
  rgs: {}
  rgs2: {}
  trgs: {}
  rek: {}
  prek: {}
  trek: {}
  grcd: {}
  reabk: {}
  lsqr: {}
  cgls: {}
  lstsq: {}
  cholesky: {}
problems:
  - {group: synthetic, name: [gaussian, correlated, uniform, udv], m: [2000, 10000], n: [50, 200], rhs: inconsistent}
  - {group: synthetic, name: sparse, m: [2000, 50000], n: [50, 200], rhs: inconsistent}
  - {group: SuiteSparse, name: suitesparse/bibd_81_3, transpose: true, rhs: inconsistent}
  - group: SuiteSparse
    rhs: inconsistent
    name:
      [suitesparse/ash219, suitesparse/ash958, suitesparse/illc1033, suitesparse/illc1850, suitesparse/well1033,
      suitesparse/Franz1, suitesparse/ch7-8-b1, suitesparse/ch8-8-b1, suitesparse/abtaha2, suitesparse/Cities,
      suitesparse/divorce, suitesparse/WorldCities]
quick:
  problems:
    - {group: synthetic, name: [gaussian, udv, sparse], m: 2000, n: 200, rhs: inconsistent}
    - {group: SuiteSparse, name: [suitesparse/ash219, suitesparse/divorce], rhs: inconsistent}
