"""The papers' convergence theorems, one file a paper, as the two sides of an inequality along a trajectory."""
