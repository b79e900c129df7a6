"""Read the variables of a MATLAB file."""

from pathlib import Path
from typing import Any

from ..errors import InputError
from .decoding import opened
from .matlab_hdf5 import read_hdf5

SAVE_AGAIN = "save it again in MATLAB or Octave with save -v7"


def read_mat(file: Path) -> dict[str, Any]:
    """The variables by name. A struct gives its fields, under names such as Problem.A."""
    import scipy.io

    with opened(file, "a MATLAB file", SAVE_AGAIN) as stream:
        if stream.peek(10).startswith((b"MATLAB 7.3", b"\x89HDF")):
            if stream.peek(4).startswith(b"\x89HDF"):
                raise InputError(f"is HDF5 but not MATLAB's v7.3; {SAVE_AGAIN}")
            return read_hdf5(stream)
        variables = scipy.io.loadmat(stream, spmatrix=False)
    return _flattened({name: value for name, value in variables.items() if not name.startswith("__")})


def _flattened(variables: dict[str, Any]) -> dict[str, Any]:
    flat = {}
    for name, value in variables.items():
        if not hasattr(value, "dtype"):  # a part of a MATLAB object
            continue
        if value.dtype.names and value.size == 1:
            flat |= _flattened({f"{name}.{field}": value[field].item() for field in value.dtype.names})
        else:
            flat[name] = value
    return flat
