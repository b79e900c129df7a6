"""A table as Markdown, CSV and LaTeX. Whatever a name holds, it stays text."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .files import write_atomically

SUFFIXES: Sequence[str] = (".md", ".csv", ".tex")
GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "zeta": "ζ", "theta": "θ", "lambda": "λ", "xi": "ξ"}
LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|"},
    **{character: f"{{{character}}}" for character in "[]*"},  # after \\ they would be its arguments
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"$\sim$",
    "×": r"$\times$",
    "≤": r"$\le$",
}


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    groups: list[list[list[str]]]  # of rows; a rule separates them
    notes: list[str] = field(default_factory=list)
    names: int = 1  # how many leading columns hold names, not numbers

    @property
    def rows(self) -> list[list[str]]:
        return [row for group in self.groups for row in group]


def write(table: Table, stem: Path, suffixes: Sequence[str] = SUFFIXES) -> None:
    renderers = dict(zip(SUFFIXES, (markdown, comma_separated, latex), strict=True))
    for suffix in suffixes:
        write_atomically(stem.with_name(stem.name + suffix), renderers[suffix](table))


def typeset(text: str) -> str:
    """Labels are ASCII so that they are easy to type; print gets the symbols."""
    text = re.sub(rf"\b({'|'.join(GREEK)})(?==)|(?<=/)(zeta)\b", lambda word: GREEK[word[0]], text)
    return re.sub(r"(?<=\d)x(?=\d)", "×", text).replace("<=", "≤")


def markdown(table: Table) -> str:
    def escape(text: str) -> str:
        special = r"[\\`*\[\]|]|<(?![= ])|&(?=#?\w+;)|(?<!\w)_|_(?!\w)|~(?=.*~)"
        return re.sub(special, r"\\\g<0>", " ".join(text.split()))

    rule = ["---"] * table.names + ["---:"] * (len(table.header) - table.names)
    lines = [f"| {' | '.join(map(escape, row))} |" for row in (table.header, rule, *table.rows)]
    return "\n\n".join([f"**{escape(table.title)}**", "\n".join(lines), *map(escape, table.notes)]) + "\n"


def comma_separated(table: Table) -> str:
    """Every row carries its name, and the notes are a last column, so that the file stays rectangular."""

    def inert(text: str) -> str:  # a spreadsheet runs what starts like a formula
        return "'" + text if re.match(r"\s*[=+\-@]", text) and not re.fullmatch(r"-?[\d.e+-]+", text) else text

    rows = [[row[0] or group[0][0], *row[1:], ""] for group in table.groups for row in group]
    if rows:
        rows[0][-1] = " ".join(table.notes)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [inert(cell) for cell in row] for row in ([*table.header, "notes"], *rows)
    )
    return text.getvalue()


def latex(table: Table) -> str:
    """A float for the packages booktabs and graphicx, shrunk if it is wider or taller than the text."""

    def line(row: list[str]) -> str:
        return " & ".join(map(_latex, row)) + r" \\"

    columns = "l" * table.names + "r" * (len(table.header) - table.names)
    body = "\n\\midrule\n".join("\n".join(map(line, group)) for group in table.groups if group)
    return "\n".join(
        [
            r"% \usepackage{booktabs,graphicx}",
            r"\begin{table}[tbp]",
            r"\centering",
            rf"\caption{{{_latex(table.title)}}}",
            r"\sbox0{\small",
            rf"\begin{{tabular}}{{{columns}}}",
            *(r"\toprule", line(table.header), r"\midrule", body, r"\bottomrule"),
            r"\end{tabular}}",
            r"\ifdim\wd0>\linewidth \sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi",
            r"\ifdim\dimexpr\ht0+\dp0>.8\textheight \sbox0{\resizebox*{!}{.8\textheight}{\usebox0}}\fi",
            r"\usebox0\par\smallskip",
            rf"\parbox{{\linewidth}}{{\footnotesize {_latex(' '.join(table.notes))}}}",
            r"\end{table}",
            "",
        ]
    )


def _latex(text: str) -> str:
    return "".join(LATEX.get(c) or _latex_letter(c) for c in typeset(" ".join(text.split())))


def _latex_letter(character: str) -> str:
    """pdfLaTeX knows accented Latin letters. Greek goes to maths, and the rest is spelled as a code point."""
    if " " <= character <= "~" or ("À" <= character <= "ÿ" and character not in "ÐÞðþ"):
        return character
    if "α" <= character <= "ω" and character not in "οςλ":
        return f"$\\{unicodedata.name(character).split()[-1].lower()}$"
    return r"$\lambda$" if character == "λ" else f"U+{ord(character):04X}"
