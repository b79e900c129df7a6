# @package _global_
defaults: [/experiment/trgs/_paper]
each_problem: {rhs: consistent}
solvers:
  rk: {label: RK}
  rgs: {label: RGS}
  rgs2: {label: RGS2}
  gtrk: {label: GTRK}
  trgs: {label: TRGS}
