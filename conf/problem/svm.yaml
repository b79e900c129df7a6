# @package _global_
# For svm/breast_cancer and svm/credit.
problem: {normalize: true, sign: 1}
stop: {rule: initial, tol: 1.0e-3}
