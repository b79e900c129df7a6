name: udv
m: 1500
n: 50
rank: null
kappa: null
