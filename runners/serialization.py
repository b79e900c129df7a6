"""How a user's objects and large arrays reach the workers."""

import io
import pickle
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import cloudpickle
import numpy as np

from ..problems.support.errors import InputError
from .fingerprint import Fingerprint

LARGE = 50_000  # bytes

_loads = lru_cache(32)(cloudpickle.loads)  # so that a worker compiles each method once


class Attachment:
    """Like a `Plugin`, it has a `path` to tell it from others, a `source` that identifies its trials, and `find`."""

    def __init__(self, content: Any, key: str = "") -> None:
        fingerprint = Fingerprint(content)
        self.path, self.source = key or fingerprint.digest[:8], fingerprint.digest
        self._content: Any = content
        self._name, self._modules, self._packed = content.name, fingerprint.modules, b""
        if getattr(content, "style", "numpy") != "numpy":
            # A kernel keeps the code that it was first compiled with. A copy sees its helpers as they are now.
            self.pack()
            self._content = None

    def find(self, kind: type, decorator: str) -> Any:
        return _loads(self._packed) if self._content is None else self._content

    def pack(self) -> bytes:
        """With the user's own modules inside, so that workers need no copy of them."""
        if not self._packed:
            registered = cloudpickle.list_registry_pickle_by_value()
            modules = [module for module in self._modules if module.__name__ not in registered]
            for module in modules:
                cloudpickle.register_pickle_by_value(module)
            try:
                self._packed = cloudpickle.dumps(self._content)
            except Exception as error:
                raise InputError(f"{self._name} uses something that cannot be sent to a worker: {error}") from None
            finally:
                for module in modules:
                    cloudpickle.unregister_pickle_by_value(module)
        return self._packed

    def __getstate__(self) -> dict[str, Any]:
        return {"path": self.path, "source": self.source, "_content": None, "_packed": self.pack()}


def pack(value: object) -> tuple[bytes, list[Any]]:
    """A pickle, and the large arrays that were left out of it, so that many trials can share one copy of a matrix.

    Bytes count too: they may be a pickled matrix.
    """
    arrays: list[Any] = []

    class Packer(cloudpickle.Pickler):
        def persistent_id(self, part: object) -> int | None:
            size = part.nbytes if type(part) is np.ndarray else len(part) if type(part) is bytes else 0
            if size < LARGE:
                return None
            arrays.append(part)
            return len(arrays) - 1

    pickled = io.BytesIO()
    Packer(pickled).dump(value)
    return pickled.getvalue(), arrays


def unpack(pickled: bytes, arrays: Sequence[Any]) -> Any:
    class Unpacker(pickle.Unpickler):
        def persistent_load(self, place: int) -> Any:
            return arrays[place]

    return Unpacker(io.BytesIO(pickled)).load()
