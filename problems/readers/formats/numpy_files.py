"""Read .npy and .npz files, checking each header first and never unpickling."""

import math
import zipfile
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.lib import format as npy

from ...support.errors import InputError, require_memory
from ..archives import check_zipped
from ..source import UNREAD, Source, Variables
from ..text.decoding import opened

INDEX_ARRAYS = ("indices", "indptr", "row", "col", "coords", "offsets", "shape")
SPARSE_PARTS = (*INDEX_ARRAYS, "format", "data", "_is_array")


def read_npy(source: Source) -> np.ndarray:
    with opened(source.file, "a .npy file") as stream:
        array = _read_array(stream, "the array")
        if array is not UNREAD and stream.read(1):
            source.note_unused(["whatever was saved after its first array"])
        return array


def read_npz(source: Source) -> Variables:
    """The arrays by name. The parts that scipy.sparse.save_npz writes become the one matrix A."""
    with opened(source.file, "a .npz file") as stream:
        arrays = {}
        with zipfile.ZipFile(stream) as archive:
            check_zipped(archive.infolist())
            for member in archive.namelist():
                if member.endswith(".npy"):
                    name = member.removesuffix(".npy")
                    with archive.open(member) as part:
                        arrays[name] = _read_array(part, f"'{name}'")
                else:
                    arrays[member] = UNREAD
        if not {"format", "data", "shape"} <= arrays.keys():
            return arrays
        if any(arrays[name].dtype.kind not in "iu" for name in INDEX_ARRAYS if name in arrays):
            raise InputError("the matrix has corrupt sparse indices; save it again")
        stream.seek(0)
        others = {name: array for name, array in arrays.items() if name not in SPARSE_PARTS}
        return others | {"A": sp.load_npz(stream)}


def _read_array(stream: Any, name: str) -> np.ndarray:
    """The array in a stream. Pickled objects are left unread."""
    major, _ = npy.read_magic(stream)
    shape, _, dtype = (npy.read_array_header_1_0 if major == 1 else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        return UNREAD
    require_memory(f"{name}, of shape {shape},", math.prod(shape) * max(dtype.itemsize, 8))
    stream.seek(0)
    return npy.read_array(stream, allow_pickle=False)
