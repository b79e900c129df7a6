# @package _global_
defaults: [/experiment/standard/_protocol]
title: Inconsistent min |Ax - b|
caption: Every matrix has full column rank.
view: {speedup: REK}
each_problem: {rhs: inconsistent}
solvers:
  rek: {label: REK}
  reabk: {label: REABK}
  rgs: {label: RGS}
  trgs: {label: TRGS}
  grcd: {label: GRCD}
  cgls: {label: CGLS}
  lstsq: {label: QR}
  cholesky: {label: Cholesky}
problems:
  - {name: gaussian, m: [1000, 5000], n: [50, 200], label: "{m}x{n}"}
  - name: [suitesparse/ash219, suitesparse/ash958, suitesparse/abtaha2, suitesparse/divorce, suitesparse/WorldCities]
