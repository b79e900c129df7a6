"""The former place of `balanced`."""

from .linear_program import balanced as balanced
