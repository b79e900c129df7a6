# @package _global_
defaults: [/experiment/trgs/_paper]
each_problem: {rhs: inconsistent}
solvers:
  rek: {label: REK}
  rgs: {label: RGS}
  prek: {label: PREK}
  rgs2: {label: RGS2}
  trek: {label: TREK}
  trgs: {label: TRGS}
