name: phillips
n: 1024
tikhonov: 0.01
noise: 0.01
sparsity: null
