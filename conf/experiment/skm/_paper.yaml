# @package _global_
# De Loera, Haddock and Needell, section 3. The scaling and x0 are those of the authors' scripts.
trials: 10
statistic: mean
stop: {max_iter: 100000000, max_seconds: null}
each_problem: {normalize: true, x0: 10}
