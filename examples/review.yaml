# Two columns of Liao, Lu and Yin's Table 1, as a referee would check them: kaczbench experiment=examples/review.yaml
title: RK and GTRK on coherent systems
trials: 20
stop: {rule: rse, tol: 1.0e-6}
solvers:
  rk: {label: RK}
  gtrk: {label: GTRK}
problems:
  - {name: uniform, m: [1000, 2000], n: 50, label: "{m}x{n}"}
published: review.csv
claims:
  - {text: GTRK beats RK, winner: GTRK}
