"""A table as a LaTeX float, which needs only the packages booktabs and graphicx."""

import re

from ..maths import GREEK, rendered, typeset
from .table import Bold, Table

CHARACTERS = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|"},
    **{character: f"{{{character}}}" for character in "[]*"},  # after \\ they would be its arguments
    **{letter: f"$\\{name}$" for name, letter in GREEK.items()},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"$\sim$", "×": r"$\times$", "≤": r"$\le$"},
    **{"≥": r"$\ge$", "†": r"$^\dagger$", "–": "--", "—": "---", "−": "$-$"},
}
# Stand-ins for the commands of amsmath and amssymb. They yield to the real ones.
STAND_INS = {
    "text": r"\mathrm",
    "operatorname": r"\mathrm",
    "mathbb": r"\mathbf",
    "boldsymbol": r"\mathbf",
    "tfrac": r"\frac",
    "dfrac": r"\frac",
}


def latex(table: Table) -> str:
    """It is shrunk if it is wider or taller than the text."""
    columns = "l" * table.names + "r" * (len(table.header) - table.names)
    body = "\n\\midrule\n".join("\n".join(map(_line, group)) for group in table.groups if group)
    label = re.sub(r"[^A-Za-z0-9:._/+-]+", "-", table.label)
    content = [
        r"\centering",
        rf"\caption{{{_text(table.caption or table.title)}}}",
        *([rf"\label{{{label}}}"] if label else []),
        r"\smallskip\sbox0{\small",
        rf"\begin{{tabular}}{{{columns}}}",
        *(r"\toprule", _line(table.header), r"\midrule", body, r"\bottomrule"),
        r"\end{tabular}}",
        r"\ifdim\wd0>\linewidth \sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi",
        r"\ifdim\dimexpr\ht0+\dp0>.8\textheight \sbox0{\resizebox*{!}{.8\textheight}{\usebox0}}\fi",
        r"\usebox0\par\smallskip",
        rf"\parbox{{\linewidth}}{{\footnotesize {' '.join(map(_text, table.notes))}}}",
    ]
    used = [name for name in STAND_INS if re.search(rf"\\{name}\b", "".join(content))]
    stand_ins = [rf"\providecommand{{\{name}}}{{{STAND_INS[name]}}}" for name in used]
    return "\n".join(
        [r"% \usepackage{booktabs,graphicx}", *stand_ins, r"\begin{table}[tbp]", *content, "\\end{table}\n"]
    )


def _line(row: list[str]) -> str:
    return " & ".join(map(_text, row)) + r" \\"


def _text(text: str) -> str:
    written = rendered(" ".join(text.split()), _escaped, lambda formula: f"${formula.tex}$")
    return rf"\textbf{{{written}}}" if isinstance(text, Bold) else written


def _escaped(text: str) -> str:
    return "".join(CHARACTERS.get(character) or _letter(character) for character in typeset(text))


def _letter(character: str) -> str:
    """pdfLaTeX knows accented Latin letters. The rest is spelled as a code point."""
    known = " " <= character <= "~" or ("À" <= character <= "ÿ" and character not in "ÐÞðþ")
    return character if known else f"U+{ord(character):04X}"
