name: highs_simplex
optimise: false
