"""From a path to what it holds: choose a reader by the first lines or else by the extension, and check its arrays."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import numpy as np

from ..linalg.labels import order
from ..linear_program import LinearProgram
from ..support.errors import InputError
from .archives import Archive, locate
from .formats.harwell_boeing import is_harwell_boeing, read_harwell_boeing
from .formats.libsvm import is_libsvm, read_libsvm
from .formats.matlab import read_mat
from .formats.matrix_market import is_matrix_market, read_matrix_market
from .formats.numpy_files import read_npy, read_npz
from .formats.octave import is_octave, read_octave
from .formats.programs import is_mps, read_lp, read_mps
from .formats.triplets import read_table_or_triplets
from .source import Contents, NotAVector, Options, Source, as_matrix, as_vector
from .text.decoding import COMPRESSED, blaming, is_text
from .variables import pick_program, pick_system, pick_vector

Reader = Callable[[Source], Any]

HEAD = 100_000  # the characters in which a format must show itself
BINARY: dict[str, Reader] = {".mat": read_mat, ".npy": read_npy, ".npz": read_npz}
BY_CONTENT: dict[Callable[[str], bool], Reader] = {
    is_matrix_market: read_matrix_market,
    is_octave: read_octave,
    is_harwell_boeing: read_harwell_boeing,
    is_mps: read_mps,
    is_libsvm: read_libsvm,
}
BY_EXTENSION: dict[str, Reader] = {
    **dict.fromkeys((".mtx", ".mm"), read_matrix_market),
    **dict.fromkeys((".csv", ".tsv", ".txt", ".dat", ".mat"), read_table_or_triplets),
    **dict.fromkeys((".rb", ".hb", ".rua", ".rsa", ".rra"), read_harwell_boeing),
    **dict.fromkeys((".libsvm", ".svm"), read_libsvm),
    ".mps": read_mps,
    ".lp": read_lp,
}
REFUSED = {
    r"(?m)^NAME.*\n(?:\s*\d+){8}[ \t]*\n(?:\s*\d+){3}[ \t]*\n": (
        "is in Netlib's packed format, not MPS; expand it with emps.c from netlib.org/lp/data, "
        "or load a Netlib LP by name with problem=netlib/NAME"
    ),
    r"(?i)\A\s*<(?:!doctype html|html)": "is a web page, not data; download the file itself again",
    r"\Aversion https://git-lfs": "is a Git LFS pointer, not data; fetch the file with git lfs pull",
}


def read(
    path: str | Path, *, notes: list[str] | None = None, row_labels: list[Any] | None = None, **options: Any
) -> Contents | LinearProgram:
    """The matrix in a file, with its right-hand side if it has one, or the linear program.

    The keywords are those of `Options`. Remarks on the reading, such as what was not used, are added to `notes`,
    and the labels of a table's rows to `row_labels`.
    """
    with blaming(path) as place:
        file, member = locate(place)
        notes, row_labels = [] if notes is None else notes, [] if row_labels is None else row_labels
        source = Source(file, Options(**options), notes, row_labels, is_main=options.get("wanted") != "vector")
        return _read_archive(source, member) if Archive.recognises(file) else _read_file(source)


def read_vector(path: str | Path, **keywords: Any) -> np.ndarray:
    """A right-hand side: one row or one column, or among several variables `b` or the only vector.

    If it has labels, it is put in the order of the `row_labels` that reading the matrix left.
    """
    return cast(np.ndarray, read(path, wanted="vector", **keywords))


def _read_file(source: Source) -> Any:
    found, options = _reader_for(source)(source), source.options
    if isinstance(found, dict):
        if options.wanted == "vector":
            return pick_vector(found, source)
        return pick_program(found, source) or pick_system(found, source)
    for option in ("variable", "rhs_variable"):
        if getattr(options, option) is not None:
            raise InputError(f"has no named variables; leave out problem.{option}")
    if not isinstance(found, LinearProgram):
        return _in_order(as_vector(found), source) if options.wanted == "vector" else Contents(as_matrix(found), None)
    if options.wanted == "vector":
        raise InputError("is a linear program, not a right-hand side; give it as problem.path")
    return found


def _in_order(b: np.ndarray, source: Source) -> np.ndarray:
    if len(source.row_labels) != 2 or b.size != len(source.row_labels[0]):
        return b
    index = order("b", source.row_labels[1], source.row_labels[0], "rows")
    if not isinstance(index, slice):
        source.note("the rows are put in the order of the matrix's labels")
    return b[index]


def _read_archive(source: Source, member: str | None) -> Any:
    """One member, and the right-hand side that lies beside it."""
    options, archive = source.options, Archive(source.file)

    def read_member(name: str, options: Options) -> Any:
        with archive.extracted(name) as file, blaming(name):
            return _read_file(Source(file, options, source.notes, source.row_labels, is_main=False))

    used = [archive.choose(member, vector=options.wanted == "vector")]
    found = read_member(used[0], options)
    lacks_b = isinstance(found, Contents) and found.b is None and options.wanted != "matrix"
    if lacks_b and (beside := archive.right_hand_side_of(used[0])):
        with suppress(NotAVector):  # The collection keeps several right-hand sides as one matrix.
            b = read_member(beside, Options("vector", decimal=options.decimal, header=options.header))
            found, lacks_b = found._replace(b=b), False
            used.append(beside)
            source.note(f"b is {beside}")
    way_out = f"problem.rhs={source.file}/MEMBER makes one b" if lacks_b else ""
    source.note_unused([name for name in archive.members if name not in used], way_out)
    return found


def _reader_for(source: Source) -> Reader:
    extension = Path(COMPRESSED.sub("", source.file.name)).suffix.lower()
    if extension in BINARY and (extension != ".mat" or not is_text(source.file)):
        reader = BINARY[extension]
    else:
        reader = _text_reader(source, extension)
    if source.options.layout and reader is not read_table_or_triplets:
        raise InputError("is not a plain table; leave out problem.layout")
    return reader


def _text_reader(source: Source, extension: str) -> Reader:
    head = source.text[:HEAD]
    for pattern, refusal in REFUSED.items():
        if re.search(pattern, head):
            raise InputError(refusal)
    for recognises, reader in BY_CONTENT.items():
        if recognises(head):
            return reader
    if source.options.layout:
        return read_table_or_triplets
    if extension not in BY_EXTENSION:
        raise InputError(
            f"cannot tell the format; save it as one of {' '.join(BY_EXTENSION | BINARY)}, "
            "or say problem.layout=table if it is a table of numbers"
        )
    return BY_EXTENSION[extension]
