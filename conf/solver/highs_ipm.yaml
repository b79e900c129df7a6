name: highs_ipm
optimise: false
