# @package _global_
defaults: [/experiment/skm/_sweep]
caption: >
  Mean and quartiles. As in the authors' scripts, a run stops when the residual has fallen by the factor that Table 1
  lists. The sample sizes are ours, and include the one in that table.
stop: {rule: initial}
each_problem: {form: standard}
