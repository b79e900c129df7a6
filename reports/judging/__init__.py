"""Whether a paper's numbers and claims hold. Published numbers are read here alone, and never reach a solver."""
