"""Choose a file's reader: by what its first lines show, or else by its extension."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..support.errors import InputError
from .formats.harwell_boeing import is_harwell_boeing, read_harwell_boeing
from .formats.libsvm import is_libsvm, read_libsvm
from .formats.matlab import read_mat
from .formats.matrix_market import is_matrix_market, read_matrix_market
from .formats.mps import is_mps
from .formats.numpy_files import read_npy, read_npz
from .formats.octave import is_octave, read_octave
from .formats.programs import read_lp, read_mps
from .formats.triplets import read_table_or_triplets
from .source import Source
from .text.decoding import is_text

Reader = Callable[[Source], Any]

COMPRESSED = re.compile(r"\.(?:gz|bz2|xz)$", re.IGNORECASE)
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


def reader_for(source: Source) -> Reader:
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
