# @package _global_
# Morshed, Islam and Noor-E-Alam, section 4.1 and Table 2.
trials: 10
statistic: mean
stop: {rule: absolute, tol: 1.0e-5, max_iter: 10000000, max_seconds: null}
each_problem: {x0: 10} # inferred: the paper says only "far away"; also inferred: rows are not normalised
solvers: # inferred: mu1 by footnote 7
  skm: {label: SKM}
  gskm1: {name: gskm, label: GSKM-1, xi: -0.1}
  gskm1b: {name: gskm, label: GSKM-1b, xi: -0.2} # Table 2 lists both values for GSKM-1
  gskm2: {name: gskm, label: GSKM-2, xi: 0.5}
  paskm1: {name: paskm, label: PASKM-1, rule: 30}
  paskm2: {name: paskm, label: PASKM-2, rule: 31}
