name: block_kaczmarz
block_size: 20
