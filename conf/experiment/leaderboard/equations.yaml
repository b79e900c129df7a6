# @package _global_
defaults: [/experiment/leaderboard/_protocol]
title: Consistent Ax = b
solvers:
  rk: {}
  gtrk: {}
  block_kaczmarz: {}
  cyclic: {}
  grk: {}
  mwrk: {}
  fdbk: {}
  rabk: {}
  amrabk: {}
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
each_problem: {rhs: consistent}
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
  - {group: large, stop: {max_seconds: 5}, name: suitesparse/deltaX}
  - {group: wide, name: [gaussian, correlated, sparse], m: [100, 500], n: 5000}
  - group: wide
    name: [suitesparse/bibd_16_8, suitesparse/crew1, suitesparse/df2177, suitesparse/nemsafm, suitesparse/stat96v5]
quick:
  problems:
    - {group: synthetic, name: [gaussian, udv, sparse], m: 2000, n: 200}
    - {group: SuiteSparse, name: [suitesparse/ash219, suitesparse/divorce]}
