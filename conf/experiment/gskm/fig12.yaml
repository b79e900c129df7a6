# @package _global_
defaults: [/experiment/gskm/_sweep]
title: Time against sample size, on SVM problems
caption: >
  Mean and quartiles. The breast cancer data is run to the paper's absolute tolerance, capped at 200000 iterations,
  and also to the relative one of the credit data. The lower half gives the median accuracy, which the paper does not.
each_problem: {sign: -1} # as in the scripts of the SKM paper, whose problems these are
problems:
  - {name: svm/credit, stop: {rule: initial, tol: 1.0e-3}, solver: {beta: [1, 10, 30, 100, 300, 2000]}}
  - {name: svm/breast_cancer, stop: {rule: absolute, tol: 1.0e-3, max_iter: 200000}, solver: {beta: [1, 10, 100, 569]}}
  - name: svm/breast_cancer
    label: breast_cancer (relative)
    stop: {rule: initial, tol: 1.0e-3, max_iter: 200000}
    solver: {beta: [1, 10, 100, 569]}
view:
  kind: figure
  columns: 4
  panels:
    - {plot: sweep, x: beta, y: cpu, split: [problem, delta], xscale: log}
    - {plot: sweep, x: beta, y: accuracy, split: [problem, delta], xscale: log}
