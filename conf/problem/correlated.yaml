name: correlated
m: 1000
n: 100
width: 0.1
signs: true
