# From the repository's root: kaczbench experiment=examples/momentum.yaml
title: Does momentum help SKM?
trials: 5
stop: {rule: absolute, tol: 1.0e-6}
each_solver: {beta: 50, delta: [0.4, 0.7, 1.0, 1.3]}
solvers:
  skm: {label: SKM}
  gskm: {label: GSKM, xi: -0.3}
  mine: {name: examples/heavy_ball_compiled.py, label: heavy ball}
problems:
  - {name: gaussian, m: 2000, n: 100, rhs: tight}
  - {name: examples/ball.py, radius: 0.01}
view:
  kind: figure
  panels:
    - {plot: sweep, x: delta, y: iterations, split: [problem]}
