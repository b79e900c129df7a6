# @package _global_
# Every method runs with its default parameters, from x0 = 0.
trials: 3
quick:
  stop: {max_seconds: 0.1}
stop: {rule: initial, tol: 1.0e-6, max_iter: 1000000000, max_seconds: 1}
view:
  kind: leaderboard
  panels:
    - {plot: performance, split: [group]}
