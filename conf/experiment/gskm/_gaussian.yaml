# @package _global_
defaults: [/experiment/gskm/_sweep]
# Figures 6 to 11 share their trials.
samples: 40
satisfied: true
each_problem: {name: gaussian, rhs: tight, label: "{m}x{n}"}
