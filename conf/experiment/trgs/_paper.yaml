# @package _global_
# Liao, Lu and Yin, section 4.
trials: 10 # inferred: the paper gives neither a number of runs nor a statistic
statistic: median
stop: {rule: rse, tol: 1.0e-6, max_iter: 1000000, max_seconds: null}
