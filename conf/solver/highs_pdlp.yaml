name: highs_pdlp
optimise: false
