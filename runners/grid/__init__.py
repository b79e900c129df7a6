"""An experiment's grid: every solver x parameter x problem, checked before anything runs."""
