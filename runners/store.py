"""Finished trials on disk: one small file each, named by the trial's key.

This is a cache. What is missing or unreadable is computed again, and it may be deleted at any time.
"""

import json
from pathlib import Path

from ..reports.files import write_atomically
from .trial import Record


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def get(self, key: str) -> Record | None:
        try:
            record = json.loads(self._path(key).read_bytes())
        except (OSError, ValueError):
            return None
        return record if isinstance(record, dict) and "status" in record else None

    def put(self, key: str, record: Record) -> None:
        """A failed trial is not kept, so the next run tries it again."""
        if record["status"] != "error":
            write_atomically(self._path(key), json.dumps(record))

    def forget(self, key: str) -> None:
        self._path(key).unlink(missing_ok=True)

    def _path(self, key: str) -> Path:
        return self.folder / key[:2] / f"{key}.json"
