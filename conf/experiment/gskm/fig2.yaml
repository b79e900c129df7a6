# @package _global_
defaults: [/experiment/gskm/_plane]
title: Iterates of GSKM with xi < 0, and of PASKM
solvers:
  gskm: {label: GSKM-1, xi: -0.2}
  paskm: {label: PASKM-1, rule: 30}
