# @package _global_
# Song, Bao, Xing and Li, section 4.
trials: 20
statistic: median
stop: {rule: absolute, tol: 1.0e-6, max_iter: 300000, max_seconds: null}
each_problem: {rhs: tight, x0: randn}
each_solver: {beta: 100, delta: 0.5, xi: -0.2, block_size: 20} # beta and delta are inferred for Tables 1-4
