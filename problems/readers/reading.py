"""From a path to what it holds, with the file's name on every error."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ..linear_program import LinearProgram
from ..support.errors import InputError
from .archives import Archive, locate
from .contents import Contents, NotAVector, as_matrix, as_vector
from .detection import reader_for
from .linprog import pick_program
from .source import Options, Source
from .text.decoding import blaming
from .variables import pick_system, pick_vector


def read(path: str | Path, *, notes: list[str] | None = None, **options: Any) -> Contents | LinearProgram:
    """The matrix in a file, with its right-hand side if it has one, or the linear program.

    The keywords are those of `Options`. Remarks on the reading, such as what was not used, are added to `notes`.
    """
    return _read(path, Options(**options), [] if notes is None else notes)


def read_vector(path: str | Path, *, notes: list[str] | None = None, **options: Any) -> np.ndarray:
    """A right-hand side: one row or one column, or among several variables `b` or the only vector."""
    return _read(path, Options("vector", **options), [] if notes is None else notes)


def _read(path: str | Path, options: Options, notes: list[str]) -> Any:
    with blaming(path) as place:
        file, member = locate(place)
        source = Source(file, options, notes, is_main=options.wanted != "vector")
        return _read_archive(source, member) if Archive.recognises(file) else _read_file(source)


def _read_file(source: Source) -> Any:
    found, options = reader_for(source)(source), source.options
    if isinstance(found, dict):
        if options.wanted == "vector":
            return pick_vector(found, source)
        return pick_program(found, source) or pick_system(found, source)
    for option in ("variable", "rhs_variable"):
        if getattr(options, option) is not None:
            raise InputError(f"has no named variables; leave out problem.{option}")
    if not isinstance(found, LinearProgram):
        return as_vector(found) if options.wanted == "vector" else Contents(as_matrix(found), None)
    if options.wanted == "vector":
        raise InputError("is a linear program, not a right-hand side; give it as problem.path")
    return found


def _read_archive(source: Source, member: str | None) -> Any:
    """One member, and the right-hand side that lies beside it."""
    options, archive = source.options, Archive(source.file)

    def read_member(name: str, options: Options) -> Any:
        with archive.extracted(name) as file, blaming(name):
            return _read_file(Source(file, options, source.notes, is_main=False))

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
