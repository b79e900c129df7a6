name: gskm
beta: null
delta: 1.0
xi: -0.1
