# @package _global_
defaults: [/experiment/skm/_sweep]
title: SKM against its sample size, on SVM problems
caption: >
  Mean and quartiles, by the stopping rule of the authors' scripts, capped at a million iterations. Since x = 0 is
  feasible, stopping does not mean a good classifier: the lower panels give the median accuracy.
stop: {rule: initial, max_iter: 1000000}
each_problem: {sign: -1} # as in the authors' scripts
problems:
  - {name: svm/breast_cancer, stop: {tol: 5.0e-4}, solver: {beta: [1, 3, 10, 30, 100, 300, 569]}}
  - {name: svm/credit, stop: {tol: 1.0e-2}, solver: {beta: [1, 3, 10, 30, 100, 300, 1000, 3000, 30000]}}
view:
  kind: figure
  names: {delta: lambda}
  panels:
    - {plot: sweep, x: beta, y: cpu, by: delta, split: [problem], xscale: log}
    - {plot: sweep, x: beta, y: accuracy, by: delta, split: [problem], xscale: log}
