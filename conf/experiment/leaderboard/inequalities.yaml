# @package _global_
defaults: [/experiment/leaderboard/_protocol]
title: Ax <= b
caption: >
  Generated right-hand sides come with slack and without; those of spectrum and of the large and wide groups without.
each_solver: {mu1: 0.3} # the eigenvalues behind its default would use up the budget
solvers:
  rp: {}
  motzkin: {}
  skm: {}
  gskm: {}
  paskm: {}
  grabp_c: {}
  grabp_a: {}
  rmr: {}
  grmr: {}
  two_cut: {}
  hildreth: {}
  highs_ipm: {}
  highs_simplex: {}
  highs_pdlp: {}
  lbfgs: {}
  auto: {}
problems:
  - {group: synthetic, name: [gaussian, correlated, udv], m: [2000, 10000], n: [50, 200], rhs: [slack, tight]}
  # Its rows are so short that slack would make x0 feasible.
  - {group: synthetic, name: spectrum, kappa: [30, 1000], m: [2000, 10000], n: [50, 200], rhs: tight}
  - {group: synthetic, name: sparse, m: [2000, 50000], n: [50, 200], rhs: [slack, tight]}
  - {group: SuiteSparse, name: suitesparse/bibd_81_3, transpose: true, rhs: [slack, tight]}
  - group: SuiteSparse
    rhs: [slack, tight]
    name:
      [suitesparse/ash219, suitesparse/ash958, suitesparse/illc1033, suitesparse/illc1850, suitesparse/well1033,
      suitesparse/Franz1, suitesparse/ch7-8-b1, suitesparse/ch8-8-b1, suitesparse/abtaha2, suitesparse/Cities,
      suitesparse/divorce, suitesparse/WorldCities]
  - group: Netlib
    name:
      [netlib/25fv47, netlib/80bau3b, netlib/adlittle, netlib/afiro, netlib/agg, netlib/agg2, netlib/agg3,
      netlib/bandm, netlib/beaconfd, netlib/blend, netlib/bnl1, netlib/bnl2, netlib/boeing1, netlib/boeing2,
      netlib/bore3d, netlib/brandy, netlib/capri, netlib/cycle, netlib/czprob, netlib/d2q06c, netlib/d6cube,
      netlib/degen2, netlib/degen3, netlib/dfl001, netlib/e226, netlib/etamacro, netlib/fffff800, netlib/finnis,
      netlib/fit1d, netlib/fit1p, netlib/fit2d, netlib/fit2p, netlib/forplan, netlib/ganges, netlib/gfrd-pnc,
      netlib/greenbea, netlib/greenbeb, netlib/grow15, netlib/grow22, netlib/grow7, netlib/israel, netlib/kb2,
      netlib/lotfi, netlib/maros-r7, netlib/maros, netlib/modszk1, netlib/nesm, netlib/perold, netlib/pilot,
      netlib/pilot4, netlib/pilot87, netlib/pilotnov, netlib/recipe, netlib/sc105, netlib/sc205, netlib/sc50a,
      netlib/sc50b, netlib/scagr25, netlib/scagr7, netlib/scfxm1, netlib/scfxm2, netlib/scfxm3, netlib/scorpion,
      netlib/scrs8, netlib/scsd1, netlib/scsd6, netlib/scsd8, netlib/sctap1, netlib/sctap2, netlib/sctap3,
      netlib/seba, netlib/share1b, netlib/share2b, netlib/shell, netlib/ship04l, netlib/ship04s, netlib/ship08l,
      netlib/ship08s, netlib/ship12l, netlib/ship12s, netlib/sierra, netlib/stair, netlib/standata, netlib/standgub,
      netlib/standmps, netlib/stocfor1, netlib/stocfor2, netlib/tuff, netlib/vtpbase, netlib/wood1p, netlib/woodw]
  - {group: large, stop: {max_seconds: 5}, rhs: tight, name: [gaussian, correlated], m: 100000, n: 300}
  - {group: large, stop: {max_seconds: 5}, rhs: tight, name: gaussian, m: 1000000, n: 250} # 2 GB
  - {group: large, stop: {max_seconds: 5}, rhs: tight, name: sparse, m: 1000000, n: 1000, density: 0.01}
  - {group: large, stop: {max_seconds: 5}, rhs: tight, name: suitesparse/shar_te2-b2}
  - {group: large, stop: {max_seconds: 5}, rhs: tight, name: suitesparse/deltaX}
  - {group: wide, name: [gaussian, correlated, sparse], m: [100, 500], n: 5000, rhs: tight}
  - group: wide
    rhs: tight
    name: [suitesparse/bibd_16_8, suitesparse/crew1, suitesparse/df2177, suitesparse/nemsafm, suitesparse/stat96v5]
quick:
  problems:
    - {group: synthetic, name: [gaussian, sparse], m: 2000, n: 200, rhs: [slack, tight]}
    - {group: Netlib, name: netlib/afiro}
