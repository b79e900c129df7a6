name: gaussian
m: 1000
n: 100
