"""Methods for min |Ax - b|."""
