name: sparse
m: 1000
n: 100
density: null
