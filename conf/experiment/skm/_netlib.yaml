# @package _global_
defaults: [/experiment/skm/_sweep]
caption: >
  Mean and quartiles. As in the authors' scripts, a run stops when the residual has fallen by the factor that Table 1
  lists.
stop: {rule: initial}
each_problem: {form: standard}
