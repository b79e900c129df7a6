"""Choose the reader from a file's extension, and put the file's name on every error."""

from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, unknown
from ..linear_program import LinearProgram
from .contents import Contents, as_matrix, as_vector
from .decoding import blaming, read_text
from .matlab import read_mat
from .matrix_market import read_matrix_market
from .numpy_files import read_npy, read_npz
from .programs import read_program
from .table import read_table
from .variables import pick_system, pick_vector

ARCHIVES = {".mat": read_mat, ".npz": read_npz}
PROGRAMS = (".mps", ".lp")
EXTENSIONS = (".mtx", ".mm", ".csv", ".tsv", ".txt", ".dat", ".npy", *ARCHIVES, *PROGRAMS)


def read(
    path: str | Path, *, variable: str | None = None, decimal: str | None = None, header: int | None = None
) -> Contents | LinearProgram:
    """The matrix in a file, with its right-hand side if it has one, or the linear program.

    `variable` names the matrix in a .mat or .npz file, `decimal` is "comma" or "point", and `header`
    is the number of leading lines of a table to skip.
    """
    _check_options(decimal, header)
    with blaming(path) as file:
        extension = _extension(file)
        if extension in ARCHIVES:
            return pick_system(ARCHIVES[extension](file), variable)
        if variable is not None:
            raise InputError("only .mat and .npz files have variables; leave out problem.variable")
        if extension in PROGRAMS:
            return read_program(read_text(file), extension)
        return Contents(as_matrix(_read_array(file, extension, decimal, header, vector=False)), None)


def read_vector(path: str | Path, *, decimal: str | None = None, header: int | None = None) -> np.ndarray:
    """A right-hand side: one row or one column, or in a .mat or .npz file `b` or the only vector."""
    _check_options(decimal, header)
    with blaming(path) as file:
        extension = _extension(file)
        if extension in ARCHIVES:
            return pick_vector(ARCHIVES[extension](file))
        if extension in PROGRAMS:
            raise InputError("is a linear program, not a right-hand side; give it as problem.path")
        return as_vector(_read_array(file, extension, decimal, header, vector=True))


def _read_array(file: Path, extension: str, decimal: str | None, header: int | None, vector: bool) -> Any:
    if extension == ".npy":
        return read_npy(file)
    text = read_text(file)
    if extension in (".mtx", ".mm") or text.lstrip()[:14].lower() == "%%matrixmarket":
        return read_matrix_market(text, decimal)
    return read_table(text, decimal, header, vector)


def _check_options(decimal: str | None, header: int | None) -> None:
    if decimal not in (None, "comma", "point"):
        raise unknown("problem.decimal", decimal, ["comma", "point"])
    if header is not None and (type(header) is not int or header < 0):
        raise InputError(f"problem.header is the number of leading lines to skip, such as 1, not {header!r}")


def _extension(file: Path) -> str:
    if file.is_dir():
        raise InputError("is a directory; name a file in it")
    if not file.exists():
        raise InputError(f"no such file in {file.absolute().parent}; check the path")
    extension = Path(file.name.lower().removesuffix(".gz")).suffix
    if extension not in EXTENSIONS:
        raise InputError(f"cannot tell the format from the name; save it as one of {' '.join(EXTENSIONS)}")
    return extension
