name: spectrum
m: 1000
n: 100
kappa: 100.0
decay: geometric
clusters: 2
rank: null
values: null
