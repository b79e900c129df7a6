"""Parquet -> tables, figures, scorecard and HTML. Nothing here runs a solver."""

from .results import Results, load

__all__ = ["Results", "load"]
