"""What a step is made of: rows, random draws, momentum and blocks, each for dense and sparse matrices."""
