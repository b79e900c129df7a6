"""Read a system, a right-hand side or a linear program from a file.

`archives` unpacks a file, `reading` chooses its reader in `formats`, and `variables` picks A and b.
"""

from .reading import read, read_vector
from .records import Record, plain_numbers, read_records
from .source import Contents

__all__ = ["Contents", "Record", "plain_numbers", "read", "read_records", "read_vector"]
