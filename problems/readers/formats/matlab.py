"""Read the variables of a MATLAB file: with SciPy up to v7, and as HDF5 with each array transposed in v7.3."""

import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...support.errors import InputError, require_memory
from ..limits import check_depth, check_expansion
from ..source import UNREAD, Source, Variables
from ..text.decoding import opened

SAVE_AGAIN = "save it again in MATLAB or Octave with save -v7"
NUMERIC = {"double", "single", "logical", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64))}
ARRAY, COMPRESSED = 14, 15  # types of the elements of a v5 or v7 file
NUMERIC_CLASSES, OPAQUE_CLASS = range(5, 16), 17  # of its arrays; tables, strings and dates are opaque


def read_mat(source: Source) -> Variables:
    """The variables by name. A struct gives its fields, under names such as Problem.A."""
    import scipy.io

    stored = source.file.stat().st_size
    with opened(source.file, "a MATLAB file", SAVE_AGAIN) as stream, warnings.catch_warnings():
        start = stream.peek(10)
        if start.startswith((b"Octave-1-", b"\x89HDF")):
            raise InputError(f"is in Octave's binary format or plain HDF5, not MATLAB's; {SAVE_AGAIN}")
        if start.startswith(b"MATLAB 7"):
            return _read_hdf5(stream, stored)
        objects = list(_check_v7(stream, stored)) if scipy.io.matlab.matfile_version(stream)[0] == 1 else []
        warnings.filterwarnings("ignore", 'Duplicate variable name "None"')  # SciPy's name for every opaque object
        found = scipy.io.loadmat(stream, spmatrix=False)
    hidden = ("None",) if objects else ()
    variables = {name: value for name, value in found.items() if not name.startswith("__") and name not in hidden}
    return _flattened(variables) | dict.fromkeys(objects, UNREAD)


def _flattened(variables: Variables) -> Variables:
    from scipy.io.matlab import MatlabFunction, MatlabObject, MatlabOpaque

    flat = {}
    for name, value in variables.items():
        if not hasattr(value, "dtype") or isinstance(value, MatlabFunction | MatlabObject | MatlabOpaque):
            flat[name] = UNREAD
        elif value.dtype.names and value.size == 1:
            flat |= _flattened({f"{name}.{field}": value[field].item() for field in value.dtype.names})
        else:
            flat[name] = value
    return flat


def _check_v7(stream: Any, stored: int) -> Iterator[str]:
    """Hold a file to the limits, since deep nesting crashes SciPy, and yield the names of its opaque objects."""
    stream.seek(0)
    tag, expanded = struct.Struct("<II" if stream.read(128).endswith(b"IM") else ">II"), 0
    while len(start := stream.read(8)) == 8:
        kind, size = tag.unpack(start)
        element = stream.read(size)
        head = zlib.decompressobj().decompress(element, 128) if kind == COMPRESSED else start + element[:120]
        size = tag.unpack_from(head)[1]
        check_expansion(expanded := expanded + size, stored)
        array_class = tag.unpack_from(head, 16)[0] & 0xFF if size else 0
        if array_class == OPAQUE_CLASS:
            first, length = tag.unpack_from(head, 24)
            yield (head[28:][: first >> 16] if first >> 16 else head[32:][:length]).decode("latin-1")
        if array_class not in NUMERIC_CLASSES:
            whole = zlib.decompressobj().decompress(element, size + 8) if kind == COMPRESSED else start + element
            _check_nesting(whole, tag)
    stream.seek(0)


def _check_nesting(element: bytes, tag: struct.Struct) -> None:
    ends, place = [], 0  # of the arrays that are open
    while place + 8 <= len(element):
        while ends and ends[-1] <= place:
            ends.pop()
        kind, size = tag.unpack_from(element, place)
        place += 8
        if kind == ARRAY:
            check_depth(len(ends))
            ends.append(place + size)
        elif not kind >> 16:  # Up to four bytes of data lie in the tag itself.
            place += size + -size % 8


def _read_hdf5(stream: Any, stored: int) -> Variables:
    import h5py

    with h5py.File(stream, "r") as file:
        items = dict(_items(file, "", 0))
        arrays = {name: item for name, item in items.items() if _class(item) in NUMERIC}
        parts = [part for item in arrays.values() for part in (item.values() if _is_sparse(item) else [item])]
        check_expansion(sum(part.nbytes for part in parts), stored)
        return {name: _array(item, name) for name, item in items.items()}


def _items(group: Any, prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    check_depth(depth)
    for key, item in group.items():
        if key.startswith("#"):  # MATLAB's store for the contents of cells and objects
            continue
        if _class(item) == "struct" and not item.attrs.get("MATLAB_empty"):
            yield from _items(item, f"{prefix}{key}.", depth + 1)
        else:
            yield prefix + key, item


def _class(item: Any) -> str:
    return np.bytes_(item.attrs.get("MATLAB_class", b"")).decode()


def _is_sparse(item: Any) -> bool:
    return "MATLAB_sparse" in item.attrs


def _array(item: Any, name: str) -> Any:
    if item.attrs.get("MATLAB_empty"):
        return np.empty((0, 0))
    if _class(item) not in NUMERIC:
        return UNREAD
    return _sparse(item, name) if _is_sparse(item) else _values(item, name).T


def _sparse(group: Any, name: str) -> Any:
    starts = _values(group["jc"], name).astype(np.int64)
    shape = (int(group.attrs["MATLAB_sparse"]), starts.size - 1)
    if "data" not in group:  # A matrix of zeros has neither values nor row indices.
        return sp.csc_array(shape)
    return sp.csc_array((_values(group["data"], name), _values(group["ir"], name).astype(np.int64), starts), shape)


def _values(dataset: Any, name: str) -> np.ndarray:
    require_memory(f"'{name}', of shape {dataset.shape[::-1]},", 8.0 * math.prod(dataset.shape))
    values = dataset[()]
    return values["real"] + 1j * values["imag"] if values.dtype.names else values
