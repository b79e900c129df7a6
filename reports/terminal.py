"""Output to the terminal."""

import rich.box
import rich.table
from rich.console import Console
from rich.text import Text

from .formats import Table

STYLES = {"match": "green", "within spread": "yellow", "differs": "red", "holds": "green", "fails": "red"}


def console(stderr: bool = False) -> Console:
    return Console(stderr=stderr, highlight=False, emoji=False)


def notice(message: str) -> None:
    console(stderr=True).print(Text(message, "dim"), soft_wrap=True)


def show(table: Table) -> None:
    """Columns that do not fit the terminal continue in another block, so that no number is cut."""
    out = console()
    widths = [max(map(len, column)) + 2 for column in zip(table.header, *table.rows, strict=True)]
    room = (out.width if out.is_terminal else 200) - sum(widths[: table.names])
    blocks: list[list[int]] = [[]]
    for k in range(table.names, len(widths)):
        if blocks[-1] and sum(widths[j] for j in [*blocks[-1], k]) > room:
            blocks.append([])
        blocks[-1].append(k)
    out.print(Text(f"\n{table.title}", "bold"), soft_wrap=True)
    for block in blocks:
        columns = [*range(table.names), *block]
        drawn = rich.table.Table(box=rich.box.HORIZONTALS, pad_edge=False, padding=(0, 1, 0, 0))
        for k in columns:
            drawn.add_column(Text(table.header[k]), justify="left" if k < table.names else "right", overflow="fold")
        for group in table.groups:
            for row in group:
                drawn.add_row(*(Text(row[k], verdict_colour(row[k])) for k in columns), end_section=row is group[-1])
        (out if out.is_terminal else Console(width=max(200, sum(widths) + 4))).print(drawn)
    for note in table.notes:
        out.print(Text(note), soft_wrap=True)


def verdict_colour(text: str) -> str:
    return next((style for word, style in STYLES.items() if text.endswith(word)), "")
