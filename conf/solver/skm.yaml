name: skm
beta: null
delta: 1.0
