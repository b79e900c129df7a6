name: uniform
m: 1000
n: 50
t: 0.1
