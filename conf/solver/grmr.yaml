name: grmr
alpha: 1.0
block_size: 20
xi: -0.2
