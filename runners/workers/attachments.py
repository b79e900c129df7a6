"""A method or a generator that was given as an object, as from a notebook's cell, on its way to the workers."""

from typing import Any

import cloudpickle

from ...problems.support.errors import InputError
from ..fingerprint import Fingerprint

_opened: dict[str, Any] = {}  # in a worker, so that it compiles each method once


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
        if self._content is not None:
            return self._content
        if self.source not in _opened:
            _opened[self.source] = cloudpickle.loads(self._packed)
        return _opened[self.source]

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
