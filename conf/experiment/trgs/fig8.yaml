# @package _global_
defaults: [/experiment/trgs/_paper]
title: Phillips' problem with 1% noise and Tikhonov regularisation
caption: >
  The solutions are those of the first trial; the curves are the median and quartiles. RSE is measured from the
  minimiser of the regularised problem, which is what the methods converge to.
samples: 40
keep: solution
solvers:
  rgs: {label: RGS}
  rgs2: {label: RGS2}
  trgs: {label: TRGS}
problems:
  - {name: phillips, n: 1024, tikhonov: 0.01, noise: 0.01}
view:
  kind: figure
  columns: 3
  panels:
    - {plot: profile}
    - {plot: curves, x: iteration}
    - {plot: curves, x: cpu}
