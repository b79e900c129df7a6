"""Random and built-in problems, and the ways to make b for a matrix."""
