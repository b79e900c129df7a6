"""Methods for Ax <= b."""
