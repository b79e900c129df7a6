# Every setting, with its default. docs/configuration.md explains them.
defaults:
  - _self_
  - backend: local
  - solver: null
  - problem: null
  - experiment: null

# The grid. `solver` and `problem` come from the command line; the others from an experiment.
solver: {}
problem: {}
solvers: {}
problems: []
each_solver: {}
each_problem: {}
properties: []
stop: {rule: auto, tol: 1.0e-8, max_iter: null, max_seconds: 60}
trials: 1
seed: 0
scale: paper
quick: {}

# What is recorded and shown.
clock: own
samples: 5
satisfied: false
keep: null
statistic: median
title: null
caption: null
view: {kind: table}

# How and where it runs.
jobs: -1
fresh: false
dry_run: false
results: results
out: null
store: null
data:
  folders: ["${oc.env:KACZBENCH_DATA,data}", "${checkout:}/../shared/data", "${cache:}/data"]
  urls:
    netlib: https://raw.githubusercontent.com/coin-or-tools/Data-Netlib/f1cc423067407d55d579c9c35fb01edf860dbc24
    suitesparse: https://sparse.tamu.edu/mat
    credit: https://archive.ics.uci.edu/static/public/350/default+of+credit+card+clients.zip
