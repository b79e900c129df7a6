"""A table of text, and its Markdown, CSV, HTML and LaTeX. Whatever a cell holds, all but its maths stays text."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from ..files import write_atomically
from ..maths import Formula, plain_text, rendered, typeset
from ..notes import Advice
from .characters import escaped

UNEXPLAINED = "unexplained"
COLOURS = {"match": "green", "within spread": "yellow", "differs": "red"}
COLOURS |= {"holds": "green", "tie": "yellow", "fails": "red", "win": "green", "loss": "red", UNEXPLAINED: "red"}
SUFFIXES: Sequence[str] = (".md", ".csv", ".tex")
MARKUP = re.compile(r"[\\`*\[\]|$]|<(?![= ])|&(?=#?\w+;)|(?<!\w)_|_(?!\w)|~(?=.*~)")
# Markdown finds its cells, tags and links before its maths.
IN_MARKDOWN = {r"\|": r"\Vert ", "|": r"\vert ", "<": r"\lt ", ">": r"\gt ", "*": r"\ast ", "](": "]{}("}
# Stand-ins for the commands of amsmath and amssymb. They yield to the real ones.
STAND_INS = {
    "text": r"\mathrm",
    "operatorname": r"\mathrm",
    "mathbb": r"\mathbf",
    "boldsymbol": r"\mathbf",
    "tfrac": r"\frac",
    "dfrac": r"\frac",
}


class Bold(str):
    """A cell to be set in bold."""

    __slots__ = ()


@dataclass(frozen=True, repr=False)
class Table:
    title: str
    header: list[str]
    groups: list[list[list[str]]]  # of rows; a rule separates them
    notes: list[str] = field(default_factory=list)
    names: int = 1  # how many leading columns hold names, not numbers
    caption: str = ""  # for print, where the title would be out of place
    label: str = ""  # for LaTeX's \ref

    @property
    def rows(self) -> list[list[str]]:
        return [row for group in self.groups for row in group]

    @property
    def latex(self) -> str:
        return latex(self)

    @property
    def markdown(self) -> str:
        return markdown(self)

    @property
    def csv(self) -> str:
        return comma_separated(self)

    def __repr__(self) -> str:
        return self.markdown

    def _repr_html_(self) -> str:
        return html(self, with_title=True)


def colour(cell: str) -> str:
    """Of a cell that ends in a verdict."""
    return next((colour for word, colour in COLOURS.items() if f" {cell}".endswith(f" {word}")), "")


def count(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def digits(value: float) -> str:
    """Three significant digits, trailing zeros included, and no exponent unless the number is tiny."""
    if value >= 99.95 or value == 0:
        return f"{value:.0f}"
    return f"{value:.2e}" if value < 1e-6 else f"{value:.{2 - int(f'{value:.2e}'.partition('e')[2])}f}"


def write_table(table: Table, stem: Path, suffixes: Sequence[str] = SUFFIXES) -> None:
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


def latex(table: Table) -> str:
    """A float that needs only the packages booktabs and graphicx. It is shrunk to fit the page."""
    columns = "l" * table.names + "r" * (len(table.header) - table.names)
    body = "\n\\midrule\n".join("\n".join(map(_latex_row, group)) for group in table.groups if group)
    label = re.sub(r"[^A-Za-z0-9:._/+-]+", "-", table.label)
    notes = [note for note in table.notes if not isinstance(note, Advice)]
    content = [
        r"\centering",
        rf"\caption{{{_latex(table.caption or table.title)}}}",
        *([rf"\label{{{label}}}"] if label else []),
        r"\smallskip\sbox0{\small",
        rf"\begin{{tabular}}{{{columns}}}",
        *(r"\toprule", _latex_row(table.header), r"\midrule", body, r"\bottomrule"),
        r"\end{tabular}}",
        r"\ifdim\wd0>\linewidth \sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi",
        r"\ifdim\dimexpr\ht0+\dp0>.8\textheight \sbox0{\resizebox*{!}{.8\textheight}{\usebox0}}\fi",
        r"\usebox0\par\smallskip",
        rf"\parbox{{\linewidth}}{{\footnotesize {' '.join(map(_latex, notes))}}}",
    ]
    used = [name for name in STAND_INS if re.search(rf"\\{name}\b", "".join(content))]
    stand_ins = [rf"\providecommand{{\{name}}}{{{STAND_INS[name]}}}" for name in used]
    return "\n".join(
        [r"% \usepackage{booktabs,graphicx}", *stand_ins, r"\begin{table}[tbp]", *content, "\\end{table}\n"]
    )


def _latex_row(row: list[str]) -> str:
    return " & ".join(map(_latex, row)) + r" \\"


def _latex(text: str) -> str:
    written = rendered(" ".join(text.split()), escaped, lambda formula: f"${formula.tex}$")
    return rf"\textbf{{{written}}}" if isinstance(text, Bold) else written
