"""Hydra configs; a package so that Hydra finds them once installed."""
