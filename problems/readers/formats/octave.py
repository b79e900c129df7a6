"""Read the variables of Octave's text format, which `save` writes by default, whatever the extension."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from ...support.errors import InputError, require_memory
from ..limits import check_depth, check_expansion
from ..source import UNREAD, Source, Variables
from ..text.numerals import FORTRAN_TO_C, is_number

START = re.compile(r"^[ \t]*[#%][ \t]*name:[ \t]*(\S+)\s*[#%][ \t]*type:[ \t]*(?:global )?(.*\S)", re.MULTILINE)
KEYWORD = re.compile(r"^[ \t]*[#%][ \t]*(nnz|rows|columns|size|length|ndims):[ \t]*(\d+)", re.MULTILINE)
NUMERIC = re.compile(r"(?:(?:sparse|float|complex|diagonal|permutation|bool|u?int\d+) )*(?:matrix|scalar)|bool|.*range")


class Block(NamedTuple):
    """One variable, without the fields or elements that follow it as blocks of their own."""

    name: str
    kind: str
    line: int
    body: str
    runs_on: bool  # whether the next block follows with no blank line, as a part does

    def keyword(self, name: str) -> int | None:
        head = self.body[:1000] if NUMERIC.fullmatch(self.kind) else self.body
        return next((int(match[2]) for match in KEYWORD.finditer(head) if match[1] == name), None)

    def fault(self, what: str) -> InputError:
        return InputError(f"'{self.name}' on line {self.line} {what}; is the file truncated or edited?")


def is_octave(head: str) -> bool:
    start = START.search(head)
    return start is not None and (head.lstrip().startswith("# Created by Octave") or _is_known(start[2]))


def read_octave(source: Source) -> Variables:
    blocks, variables = _blocks(source.text), {}
    for block in blocks:
        if block.name in variables:  # save -append; Octave's load keeps the last too
            source.note_unused([f"the {block.name} before line {block.line}"])
        variables |= _variables(block, blocks)
    return variables


def _is_known(kind: str) -> bool:
    return bool(NUMERIC.fullmatch(kind)) or kind.endswith(("struct", "string", "cell", "lazy_index"))


def _blocks(text: str) -> Iterator[Block]:
    before, *parts = START.split(text)
    line = before.count("\n") + 1
    for k in range(0, len(parts), 3):
        name, kind, body = parts[k : k + 3]
        yield Block(name, " ".join(kind.split()), line, body, k + 3 < len(parts) and not body.endswith("\n\n"))
        line += body.count("\n") + 1


def _variables(block: Block, rest: Iterator[Block], depth: int = 0) -> Variables:
    """A block's array, or a struct's fields under names such as Problem.A."""
    check_depth(depth)
    if NUMERIC.fullmatch(block.kind):
        return {block.name: _array(block)}
    fields, parts = {}, _parts(block)
    for _ in range(parts):
        if (part := next(rest, None)) is None:
            raise block.fault(f"has fewer than its {parts} parts")
        fields |= _variables(part, rest, depth + 1)
    if block.kind == "scalar struct":
        return {f"{block.name}.{name}": value for name, value in fields.items()}
    if block.kind == "lazy_index":  # what sort and find return
        return {block.name: fields.popitem()[1]}
    return {block.name: np.empty((0, 0)) if block.kind == "null_matrix" else UNREAD}


def _parts(block: Block) -> int:
    """How many of the blocks that follow belong to this one. A wrong count would pass a part off as a variable."""
    if block.kind.endswith("string"):
        *head, text = re.split(r"(?m)^[ \t]*[#%][ \t]*length:[ \t]*(\d+)", block.body)
        if head and len(text.encode()) + text.count("\n") < int(head[-1]):  # a line end may have been two bytes
            raise block.fault("is cut short, or holds text that looks like another variable")
        return 0
    if block.kind == "lazy_index":
        return 1
    if (length := block.keyword("length")) is not None:
        return length
    if block.kind == "cell" or (block.kind == "function handle" and block.keyword("rows")):
        return math.prod(_shape_and_words(block)[0])
    if block.runs_on and not block.kind.endswith(("function", "handle", "null_matrix")):
        raise InputError(f"'{block.name}' on line {block.line} is of the unknown type {block.kind}; save without it")
    return 0


def _shape_and_words(block: Block) -> tuple[tuple[int, ...], list[str]]:
    words = re.sub(r"[#%].*", "", block.body).split()
    if dimensions := block.keyword("ndims"):
        return tuple(int(length) for length in _numbers(block, words[:dimensions], dimensions)), words[dimensions:]
    rows, columns = block.keyword("rows"), block.keyword("columns")
    if rows is not None and columns is not None:
        return (rows, columns), words
    if (size := block.keyword("size")) is None and block.kind.endswith(("matrix", "cell")):
        raise block.fault("lacks its rows and columns")
    return (size or 1, size or 1), words


def _array(block: Block) -> Any:
    shape, words = _shape_and_words(block)
    if "complex" in block.kind:
        return np.broadcast_to(1j, shape)  # refused if it is chosen
    if "range" in block.kind:
        first, last, step = _numbers(block, words[:3], 3)
        count = max(math.floor((last - first) / step + 1e-10) + 1, 0) if step else 0
        check_expansion(8.0 * count, len(block.body))
        require_memory(f"'{block.name}'", 8.0 * count)
        return first + step * np.arange(count)[None, :]
    if "sparse" in block.kind:
        rows, columns, values = _numbers(block, words, 3 * (block.keyword("nnz") or 0)).reshape(-1, 3).T
        return _sparse(block, shape, rows, columns, values)
    if "diagonal" in block.kind:
        places = np.arange(1, min(len(words), *shape) + 1)
        return _sparse(block, shape, places, places, _numbers(block, words, min(shape)))
    if "permutation" in block.kind:
        P = _sparse(block, shape, _numbers(block, words, shape[0]), np.arange(1, shape[0] + 1), np.ones(shape[0]))
        return P.T if re.search(r"orient:\s*r", block.body) else P
    return _numbers(block, words, math.prod(shape)).reshape(shape, order="F" if block.keyword("ndims") else "C")


def _sparse(block: Block, shape: tuple[int, ...], rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> Any:
    for indices, length in zip((rows, columns), shape, strict=True):
        if not np.all((indices >= 1) & (indices <= length) & (indices == np.floor(indices))):
            raise block.fault(f"has an index outside {shape[0]} x {shape[1]}")
    return sp.coo_array((values, (rows.astype(np.int64) - 1, columns.astype(np.int64) - 1)), shape=shape)


def _numbers(block: Block, words: list[str], count: int) -> np.ndarray:
    if len(words) != count:
        raise block.fault(f"has {len(words)} numbers instead of {count}")
    try:
        return np.array(["nan" if word == "NA" else word.translate(FORTRAN_TO_C) for word in words], dtype=np.float64)
    except ValueError:
        word = next(word for word in words if not is_number(word) and word not in ("NA", "NaN"))
        raise block.fault(f"has '{word[:40]}' where a number must stand") from None
