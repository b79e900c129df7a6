"""Text for matplotlib, which reads dollar signs as maths and fails on what it cannot parse."""

import re
import textwrap
from functools import cache

from matplotlib.mathtext import MathTextParser

from ..maths import SPAN, plain_text, typeset

SYNONYMS = {"le": "leq", "ge": "geq", "ne": "neq", "tfrac": "frac"}  # which mathtext knows by one name only


@cache
def safe(text: str) -> str:
    """With its formulas as maths, if they can be drawn, and all else as it was typed."""
    written, start = "", 0
    for span in SPAN.finditer(text):
        formula = re.sub(r"\\([a-z]+)", lambda name: "\\" + SYNONYMS.get(name[1], name[1]), span[0])
        formula = re.sub(r"frac(\d)(\d)", r"frac{\1}{\2}", formula)
        if _can_draw(formula):
            written, start = written + _literal(text[start : span.start()], before_maths=True) + formula, span.end()
    return written + _literal(text[start:])


def length(text: str) -> int:
    return len(plain_text(text))


def wrapped(text: str, width: int) -> str:
    """A break inside a formula would undo it."""
    whole = SPAN.sub(lambda span: span[0].replace(" ", "\0"), text)
    room = width + len(text) - length(text)
    return textwrap.fill(whole, room, break_long_words=False, break_on_hyphens=False).replace("\0", " ")


def _literal(text: str, before_maths: bool = False) -> str:
    return typeset(text).replace("$", r"\$") + (" " if before_maths and text.endswith("\\") else "")


def _can_draw(formula: str) -> bool:
    try:
        MathTextParser("path").parse(formula)
    except (ValueError, RecursionError):
        return False
    return True
