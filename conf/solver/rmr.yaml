name: rmr
alpha: 1.0
block_size: 20
