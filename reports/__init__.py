"""Parquet -> tables, figures, scorecard and HTML. Nothing here runs a solver."""

from .results import Results
from .storage import load

__all__ = ["Results", "load"]
