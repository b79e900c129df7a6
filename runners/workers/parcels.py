"""Pickle an object apart from its large arrays, so that many trials can share one copy of a matrix."""

import io
import pickle
from collections.abc import Sequence
from typing import Any

import cloudpickle
import numpy as np

LARGE = 50_000  # bytes


def pack(value: object) -> tuple[bytes, list[Any]]:
    """The pickle, and the arrays that were left out of it. Bytes count too: they may be a pickled matrix."""
    arrays: list[Any] = []

    class Packer(cloudpickle.Pickler):
        def persistent_id(self, part: object) -> int | None:
            size = part.nbytes if type(part) is np.ndarray else len(part) if type(part) is bytes else 0
            if size < LARGE:
                return None
            arrays.append(part)
            return len(arrays) - 1

    parcel = io.BytesIO()
    Packer(parcel).dump(value)
    return parcel.getvalue(), arrays


def unpack(parcel: bytes, arrays: Sequence[Any]) -> Any:
    class Unpacker(pickle.Unpickler):
        def persistent_load(self, place: int) -> Any:
            return arrays[place]

    return Unpacker(io.BytesIO(parcel)).load()
