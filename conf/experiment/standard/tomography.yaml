# @package _global_
title: Parallel-beam tomography of a 32×32 phantom
caption: >
  48 angles of 32 rays, with white noise. ART has the relaxation 0.25, and it and SIRT keep $x$ nonnegative. Only
  CGLS-DP stops early, by the discrepancy principle.
trials: 3
samples: 30
keep: solution
metrics: [psnr]
budget: {passes: 100, iterations: 76800} # 50 sweeps of single rows: as much, for a method whose passes are not known
stop: {tol: 0}
solvers:
  cgls: {label: CGLS}
  stopped: {name: cgls, label: CGLS-DP, stop: {rule: discrepancy}}
  sirt: {label: SIRT, lower: 0}
  cyclic: {label: ART, relax: 0.25, lower: 0}
  rk: {label: RK}
each_problem: {name: tomography, pixels: 32, rays: 32, angles: 48, noise_model: white}
problems:
  - {noise: 0.01, label: 1% noise}
  - {noise: 0.05, label: 5% noise}
view:
  rows: [truth, psnr, IT, passes]
  versus: ART
  columns: 3
  panels:
    - {plot: curves, x: passes, y: truth, split: [problem]}
    - {plot: image, show: exact, where: {noise: 0.05}}
    - {plot: image, where: {noise: 0.05}, split: [problem]}
quick:
  each_problem: {pixels: 12, rays: 12, angles: 12}
