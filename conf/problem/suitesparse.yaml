# For every suitesparse/NAME.
transpose: false
