"""Arrays and matrices: their checks, norms and spectra, and the work that those cost."""
