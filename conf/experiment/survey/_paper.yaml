# @package _global_
# A and x* are standard normal, b = Ax* and x0 = 0. Each published count is the mean of 10 runs on one system.
trials: 10
statistic: mean
stop: {rule: distance, tol: 1.0e-8, max_iter: 1000000, max_seconds: null}
each_problem: {rhs: consistent}
