name: grabp_c
alpha: 1.95
blocks: 10
theta: 0.5
p: 2.0
mu: null
