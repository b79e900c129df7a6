# @package _global_
defaults: [/experiment/gskm/_plane]
title: Iterates of SKM, and of GSKM with xi > 0
solvers:
  skm: {label: SKM}
  gskm: {label: GSKM-2, xi: 0.5}
