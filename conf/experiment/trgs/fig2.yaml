# @package _global_
defaults: [/experiment/trgs/_paper]
title: RGS2 and TRGS against m, on consistent systems with n = 50
caption: >
  Median and quartiles. The paper's axes say log10, but the values in its text are natural logarithms. Its caption
  says n = 100, but its text names the matrices of Tables 1-3, with n = 50.
solvers:
  rgs2: {label: RGS2}
  trgs: {label: TRGS}
problems:
  - {name: uniform, t: [0.1, 0.5, 0.8], m: [1000, 2000, 3000, 4000, 5000], n: 50, rhs: consistent}
view:
  kind: figure
  panels:
    - {plot: sweep, x: m, y: iterations, by: t}
    - {plot: sweep, x: m, y: cpu, by: t}
