"""The former names of what is in store.py."""

from .store import DataStore, MissingData

Shelf = DataStore
__all__ = ["MissingData", "Shelf"]
