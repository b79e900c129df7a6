"""Parquet -> tables, figures, scorecard and HTML. Nothing here runs a solver."""
