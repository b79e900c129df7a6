# @package _global_
# For every netlib/NAME. These systems have no interior, so the papers ask far less of them.
problem: {form: inequality, optimum: null}
stop: {rule: max_violation, tol: 1.0e-3}
