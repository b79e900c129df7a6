"""A table as Markdown, CSV and HTML. Whatever a name holds, all but its maths stays text."""

import csv
import io
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path

from ..files import write_atomically
from ..maths import Formula, plain_text, rendered, typeset
from .latex import latex
from .table import Bold, Table, colour

SUFFIXES: Sequence[str] = (".md", ".csv", ".tex")
MARKUP = re.compile(r"[\\`*\[\]|$]|<(?![= ])|&(?=#?\w+;)|(?<!\w)_|_(?!\w)|~(?=.*~)")
# Markdown finds its cells, tags and links before its maths.
IN_MARKDOWN = {r"\|": r"\Vert ", "|": r"\vert ", "<": r"\lt ", ">": r"\gt ", "*": r"\ast ", "](": "]{}("}


def write(table: Table, stem: Path, suffixes: Sequence[str] = SUFFIXES) -> None:
    renderers = dict(zip(SUFFIXES, (markdown, comma_separated, latex), strict=True))
    for suffix in suffixes:
        write_atomically(stem.with_name(stem.name + suffix), renderers[suffix](table))


def markdown(table: Table) -> str:
    rule = ["---"] * table.names + ["---:"] * (len(table.header) - table.names)
    lines = [f"| {' | '.join(map(_markdown, row))} |" for row in (table.header, rule, *table.rows)]
    return "\n\n".join([_markdown(Bold(table.title)), "\n".join(lines), *map(_markdown, table.notes)]) + "\n"


def _markdown(text: str) -> str:
    def maths(formula: Formula) -> str:
        tex = re.sub("|".join(map(re.escape, IN_MARKDOWN)), lambda sign: IN_MARKDOWN[sign[0]], formula.tex)
        return f"${tex.strip()}$"

    written = rendered(" ".join(text.split()), lambda piece: MARKUP.sub(r"\\\g<0>", piece), maths)
    return f"**{written}**" if isinstance(text, Bold) else written


def comma_separated(table: Table) -> str:
    """Every row carries its name, and the notes are a last column, so that the file stays rectangular."""

    def inert(text: str) -> str:  # a spreadsheet runs what starts like a formula
        return "'" + text if re.match(r"\s*[=+\-@]", text) and not re.fullmatch(r"-?[\d.e+-]+", text) else text

    rows = [[row[0] or group[0][0], *row[1:], ""] for group in table.groups for row in group]
    if rows:
        rows[0][-1] = plain_text(" ".join(table.notes))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(inert, row) for row in ([*table.header, "notes"], *rows))
    return text.getvalue()


def html(table: Table, with_title: bool = False) -> str:
    def row(cells: list[str], tag: str) -> str:
        looks = ['style="text-align: left"'] * table.names + [f'class="{colour(c)}"' for c in cells[table.names :]]
        written = (f"<{tag} {look}>{as_html(cell)}</{tag}>" for cell, look in zip(cells, looks, strict=True))
        return f"<tr>{''.join(written)}</tr>\n"

    title = f"<p>{as_html(Bold(table.title))}</p>\n" if with_title else ""
    bodies = "".join(f"<tbody>{''.join(row(cells, 'td') for cells in group)}</tbody>" for group in table.groups)
    notes = "".join(f'<p class="note">{as_html(note)}</p>\n' for note in table.notes)
    return f'{title}<div class="scroll"><table><thead>{row(table.header, "th")}</thead>{bodies}</table></div>\n{notes}'


def as_html(text: str) -> str:
    def script(sign: str, content: str) -> str:
        return f"<sup>{content}</sup>" if sign == "^" else f"<sub>{content}</sub>"

    written = rendered(text, lambda piece: escape(typeset(piece)), lambda formula: formula.plain(script, escape))
    return f"<b>{written}</b>" if isinstance(text, Bold) else written
