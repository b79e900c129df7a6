# @package _global_
defaults: [/experiment/trgs/_inconsistent]
samples: 40
keep: solution
stop: {max_iter: 5000000}
each_problem: {rhs: null}
problems:
  - {name: tomography, pixels: 35, rays: 50, spacing: 1.5, noise: 0.01}
quick:
  problems: [{name: tomography, pixels: 12, rays: 17, spacing: 6}]
