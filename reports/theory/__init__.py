"""Bounds beside the means that they bound: verdicts, a table and a figure."""
