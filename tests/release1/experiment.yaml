# Written for the first release. It must keep running as it is.
defaults: [/experiment/rmr/_methods]
title: A study with seed ${seed}
trials: 2
each_solver: {beta: 20}
solvers:
  paskm1: null
  paskm2: null
  gskm: {label: "GSKM ({xi})", xi: [-0.3, -0.1]}
  mine: {name: method.py, stop: {tol: 1.0e-2}}
problems:
  - {name: gaussian, m: 100, n: [5, 8], solver: {delta: 0.9}}
view:
  kind: figure
  columns: 1
  names: {n: columns}
  panels:
    - {plot: sweep, x: n, y: iterations, ylabel: "$k_{\\max}$", ylim: [1, null]}
