"""Real data: one loader a collection, and where its files are found."""
