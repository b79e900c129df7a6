"""Read the variables of a MATLAB v7.3 file, which is HDF5 with each array transposed."""

import math
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...support.errors import require_memory
from ..contents import UNREAD, Variables

NUMERIC = {"double", "single", "logical", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64))}


def read_hdf5(stream: Any) -> Variables:
    import h5py

    with h5py.File(stream, "r") as file:
        return _fields(file, "")


def _fields(group: Any, prefix: str) -> Variables:
    variables = {}
    for key, item in group.items():
        if key.startswith("#"):  # MATLAB's store for the contents of cells and objects
            continue
        name, kind = prefix + key, np.bytes_(item.attrs.get("MATLAB_class", b"")).decode()
        if item.attrs.get("MATLAB_empty"):
            variables[name] = np.empty((0, 0))
        elif "MATLAB_sparse" in item.attrs:
            variables[name] = _sparse(item, name)
        elif kind == "struct":
            variables |= _fields(item, f"{name}.")
        else:
            variables[name] = _values(item, name).T if kind in NUMERIC else UNREAD
    return variables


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
