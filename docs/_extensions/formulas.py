"""The notation of the methods' docstrings, as LaTeX.

A bar is a norm, a prime a transpose, and `(r)+` the positive part. `a / b * c` is the fraction a over b, times c.
"""

import re

GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|lambda|mu|xi|tau|omega"
FUNCTIONS = "abs|ceil|sign|span"
WORDS = "floor|lag|relax|sample|tol"

BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)\+?"
TERM = rf"(?:\|[^|]+\||{BRACKETS}|[\w'])(?:[\w'^]|\{{[^}}]*\}})*"
RULES = [
    (r"(\S+) ([+-])= ", r"\1 \\gets \1 \2 "),
    (r"\)\+", ")_+"),
    (r"(?<=\^)(mu)", r"{\1}"),
    (rf"(?<![a-z])({GREEK}|max|min)(?![a-z])", r"\\\1"),
    (rf"\b({FUNCTIONS})\b", r"\\operatorname{\1}"),
    (rf"\b({WORDS})(?![a-z])", r"\\mathrm{\1}"),
    (r"\|([^|]+)\|", r"\\lVert \1\\rVert"),
    (r"'", r"^\\top "),
    (r"<=", r"\\le"),
    (r">=", r"\\ge"),
    (r"\.\.\.", r"\\dots"),
    (r" \* ", r"\\, "),
    (r" {4,}", r" \\qquad "),
]


def inline(formula: str) -> str:
    for pattern, replacement in RULES:
        formula = re.sub(pattern, replacement, formula)
    return formula


def displayed(lines: list[str]) -> str:
    formulas = (re.sub(rf"({TERM}) / ({TERM})", _fraction, re.sub(r" += ", " = ", line.strip())) for line in lines)
    return r"\begin{aligned} &" + r" \\ &".join(map(inline, formulas)) + r" \end{aligned}"


def _fraction(match: re.Match[str]) -> str:
    above, below = (term[1:-1] if term[0] + term[-1] == "()" else term for term in match.groups())
    return rf"\frac{{{above}}}{{{below}}}"
