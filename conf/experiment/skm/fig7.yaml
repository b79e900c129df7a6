# @package _global_
defaults: [/experiment/skm/_gaussian]
title: SKM against its sample size, for several halting errors
caption: >
  Mean and quartiles on 50000 x 100 Gaussian systems, with lambda = 1.6. The paper does not list its halting errors;
  these are 2^6, 2^0, 2^-6 and 2^-14.
stop:
  tol: [64, 1, 0.015625, 6.103515625e-5]
each_solver:
  beta: [1, 10, 50, 100, 500, 1000, 5000, 10000, 50000]
view:
  kind: figure
  panels:
    - {plot: sweep, x: beta, by: tol, title: up to m}
    - {plot: sweep, x: beta, by: tol, title: up to m/5, where: {beta: {max: 10000}}, xscale: log}
