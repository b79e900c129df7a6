"""Methods for consistent equations Ax = b."""
