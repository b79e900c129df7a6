"""A file that is being read: what the user said about it, and the notes on what it held."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, get_args

from ..support.errors import InputError, unknown
from .text.decoding import read_text

Decimal = Literal["comma", "point"]
Layout = Literal["table", "triplets"]
Wanted = Literal["vector", "matrix", "system", "anything"]  # b, A, both, or a linear program if there is one
MOST_NAMES = 20


@dataclass(frozen=True)
class Options:
    """The options of problem=file, under the same names."""

    wanted: Wanted = "anything"
    variable: str | None = None
    rhs_variable: str | None = None
    layout: Layout | None = None
    decimal: Decimal | None = None
    header: int | None = None

    def __post_init__(self) -> None:
        for name, value, choices in (("decimal", self.decimal, Decimal), ("layout", self.layout, Layout)):
            if value not in (None, *get_args(choices)):
                raise unknown(f"problem.{name}", value, get_args(choices))
        if self.header is not None and (type(self.header) is not int or self.header < 0):
            raise InputError(f"problem.header is the number of leading lines to skip, such as 1, not {self.header!r}")


@dataclass
class Source:
    file: Path
    options: Options
    notes: list[str] = field(default_factory=list)
    is_main: bool = True  # The output puts the main file's name before the notes; other files must name themselves.

    @cached_property
    def text(self) -> str:
        return read_text(self.file)

    def note(self, remark: str) -> None:
        self.notes.append(remark if self.is_main else f"in {self.file.name}, {remark}")

    def note_unused(self, parts: Sequence[str], way_out: str = "") -> None:
        """Whatever a file holds is either used or named here."""
        if parts:
            verb = "is" if len(parts) == 1 else "are"
            self.note(f"{listed(parts)} {verb} not used" + (f" ({way_out})" if way_out else ""))


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMES} more" if len(names) > MOST_NAMES else ""
    return ", ".join(names[:MOST_NAMES]) + more
