"""Systems and where they come from. `load` gives a named problem; `generator` and `System` are for your own."""

from .generators.family import generator
from .loading import load
from .system import System

__all__ = ["System", "generator", "load"]
