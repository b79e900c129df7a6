name: paskm
beta: null
delta: 1.0
rule: 30
mu1: null
alpha: null
omega: null
gamma: null
