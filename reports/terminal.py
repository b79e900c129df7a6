"""Output to the terminal."""

import sys

import rich.box
import rich.table
from rich.console import Console
from rich.text import Text

from .maths import plain_text
from .tables.table import Bold, Table, colour


def console(stderr: bool = False, width: int | None = None) -> Console:
    return Console(stderr=stderr, highlight=False, emoji=False, force_jupyter=False, width=width)


def say(message: str, style: str = "", stderr: bool = False) -> None:
    console(stderr).print(Text(_printable(message), style), soft_wrap=True)


def notice(message: str) -> None:
    say(message, "dim", stderr=True)


def show(table: Table) -> None:
    """Columns that do not fit the terminal continue in another block, so that no number is cut."""
    out = console()
    widths = [max(len(_printable(c)) for c in column) + 2 for column in zip(table.header, *table.rows, strict=True)]
    room = (out.width if out.is_terminal else 200) - sum(widths[: table.names])
    blocks: list[list[int]] = [[]]
    for k in range(table.names, len(widths)):
        if blocks[-1] and sum(widths[j] for j in [*blocks[-1], k]) > max(room, out.width // 2):
            blocks.append([])
        blocks[-1].append(k)
    say(f"\n{table.title}", "bold")
    for block in blocks:
        drawn = _drawn(table, [*range(table.names), *block])
        (out if out.is_terminal else console(width=max(200, sum(widths) + 4))).print(drawn)
    for note in table.notes:
        say(note)


def _drawn(table: Table, columns: list[int]) -> rich.table.Table:
    drawn = rich.table.Table(box=rich.box.HORIZONTALS, pad_edge=False, padding=(0, 1, 0, 0))
    for k in columns:
        side = "left" if k < table.names else "right"
        drawn.add_column(Text(_printable(table.header[k])), justify=side, overflow="fold")
    for group in table.groups:
        for row in group:
            cells = (Text(_printable(row[k]), "bold" if isinstance(row[k], Bold) else colour(row[k])) for k in columns)
            drawn.add_row(*cells, end_section=row is group[-1])
    return drawn


def _printable(text: str) -> str:
    """As the stream will write it, so that columns line up in a legacy code page too."""
    encoding, errors = getattr(sys.stdout, "encoding", None) or "utf-8", getattr(sys.stdout, "errors", None)
    lenient = errors if errors not in (None, "strict", "surrogateescape") else "backslashreplace"
    return plain_text(text).encode(encoding, lenient).decode(encoding)
