# @package _global_
defaults: [/experiment/rmr/_paper]
each_solver:
  alpha: 1.05
  mu1: 0.3 # inferred
solvers:
  skm: {label: SKM}
  gskm: {label: GSKM}
  paskm1: {name: paskm, label: PASKM1, rule: 30, alpha: null} # PASKM's alpha is not RMR's
  paskm2: {name: paskm, label: PASKM2, rule: 31, alpha: null}
  rmr: {label: RMR}
  grmr: {label: GRMR}
