# @package _global_
defaults: [/experiment/standard/_protocol]
each_problem: {rhs: consistent}
solvers:
  rk: {label: RK}
  cyclic: {label: cyclic}
  grk: {label: GRK}
  mwrk: {label: MWRK}
  fdbk: {label: FDBK}
  rabk: {label: RABK}
  amrabk: {label: AmRABK}
  cgls: {label: CGLS}
  cholesky: {label: Cholesky}
