# @package _global_
# Every method runs with its default parameters, from x0 = 0.
trials: 10
stop: {rule: rse, tol: 1.0e-6, max_iter: 1000000000, max_seconds: 5}
view: {transpose: true, bold: true, rows: [IT, passes, CPU]}
quick:
  problems: [{name: gaussian, m: 1000, n: 50, label: "{m}x{n}"}]
