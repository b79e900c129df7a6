"""Read a system, a right-hand side or a linear program from a file."""

from .contents import Contents
from .formats import read, read_vector
from .records import Record, plain_numbers, read_records

__all__ = ["Contents", "Record", "plain_numbers", "read", "read_records", "read_vector"]
