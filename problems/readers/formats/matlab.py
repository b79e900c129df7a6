"""Read the variables of a MATLAB file."""

from ...support.errors import InputError
from ..contents import UNREAD, Variables
from ..source import Source
from ..text.decoding import opened
from .matlab_hdf5 import read_hdf5

SAVE_AGAIN = "save it again in MATLAB or Octave with save -v7"


def read_mat(source: Source) -> Variables:
    """The variables by name. A struct gives its fields, under names such as Problem.A."""
    import scipy.io

    with opened(source.file, "a MATLAB file", SAVE_AGAIN) as stream:
        start = stream.peek(10)
        if start.startswith((b"Octave-1-", b"\x89HDF")):
            raise InputError(f"is in Octave's binary format or plain HDF5, not MATLAB's; {SAVE_AGAIN}")
        if start.startswith(b"MATLAB 7"):
            return read_hdf5(stream)
        variables = scipy.io.loadmat(stream, spmatrix=False)
    return _flattened({name: value for name, value in variables.items() if not name.startswith("__")})


def _flattened(variables: Variables) -> Variables:
    flat = {}
    for name, value in variables.items():
        if not hasattr(value, "dtype"):  # a part of a MATLAB object
            flat[name] = UNREAD
        elif value.dtype.names and value.size == 1:
            flat |= _flattened({f"{name}.{field}": value[field].item() for field in value.dtype.names})
        else:
            flat[name] = value
    return flat
