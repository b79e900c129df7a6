# @package _global_
title: Recovery of a sparse $x$ from $m$ Gaussian equations in 30 unknowns
caption: >
  The $k$ non-zero entries of $x$ are standard normal. RK tends to the solution of least norm, which is not sparse.
trials: 8
samples: 1
budget: {iterations: 4000}
stop: {rule: truth, tol: 1.0e-4}
solvers:
  rk: {label: RK}
  sparse_kaczmarz: {label: 'sparse RK ($\lambda={lam}$)', lam: [2, 5]}
problems:
  - {name: gaussian, rhs: consistent, n: 30, m: [8, 14, 20, 26], sparsity: [1, 3, 6, 9], label: "m={m}, k={sparsity}"}
view:
  transpose: true
  rows: [success]
  measure: success
  versus: ""
  names: {sparsity: k}
  panels:
    - {plot: heatmap, x: m, y: sparsity, z: success}
