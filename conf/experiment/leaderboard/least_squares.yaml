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
  auto: {}
each_problem: {rhs: inconsistent}
problems:
  - {group: synthetic, name: [gaussian, correlated, uniform, udv], m: [2000, 10000], n: [50, 200]}
  - {group: synthetic, name: sparse, m: [2000, 50000], n: [50, 200]}
  - {group: SuiteSparse, name: suitesparse/bibd_81_3, transpose: true}
  - group: SuiteSparse
    name:
      [suitesparse/ash219, suitesparse/ash958, suitesparse/illc1033, suitesparse/illc1850, suitesparse/well1033,
      suitesparse/Franz1, suitesparse/ch7-8-b1, suitesparse/ch8-8-b1, suitesparse/abtaha2, suitesparse/Cities,
      suitesparse/divorce, suitesparse/WorldCities]
  - {group: large, stop: {max_seconds: 5}, name: [gaussian, correlated], m: 100000, n: 300}
  - {group: large, stop: {max_seconds: 5}, name: gaussian, m: 1000000, n: 250} # 2 GB
  - {group: large, stop: {max_seconds: 5}, name: sparse, m: 1000000, n: 1000, density: 0.01}
  - {group: large, stop: {max_seconds: 5}, name: suitesparse/shar_te2-b2}
  # Only a wide matrix that lacks full rank has an inconsistent b.
  - {group: wide, name: [udv, spectrum], m: [200, 500], n: 5000, rank: 100, rhs: consistent, noise: 0.1}
quick:
  problems:
    - {group: synthetic, name: [gaussian, udv, sparse], m: 2000, n: 200}
    - {group: SuiteSparse, name: [suitesparse/ash219, suitesparse/divorce]}
