# @package _global_
caption: >
  Five steps towards two half-planes, with delta = 1. The angle, x0 and xi are ours.
samples: 200
keep: iterates
stop: {tol: 0, max_iter: 5}
problems:
  - {name: wedge, angle: 40}
view:
  kind: figure
  panels:
    - {plot: plane, split: [series]}
