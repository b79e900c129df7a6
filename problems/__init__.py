"""Systems and where they come from. `generator` and `System` are for writing a problem of your own."""

from .family import generator
from .system import System

__all__ = ["System", "generator"]
