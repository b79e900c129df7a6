"""Read a system, a right-hand side or a linear program from a file."""

from .contents import Contents
from .formats import read, read_vector

__all__ = ["Contents", "read", "read_vector"]
