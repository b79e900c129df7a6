"""What is written on a figure: labels and ticks.

Matplotlib reads dollar signs as maths, and fails on what it cannot parse. On a short logarithmic axis it would write
0.026 as 2.6 x 10^-2, or give one label only.
"""

import re
import textwrap
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

import matplotlib
from matplotlib.axis import Axis
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser
from matplotlib.patheffects import Normal
from matplotlib.text import Text
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, NullLocator

from ..maths import SPAN, plain_text, typeset
from .style import SETTINGS

PLAIN = (1e-5, 1e5)  # numbers outside this range are shorter as powers
WIDEST = 3000  # the ratio of the axis's ends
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


@contextmanager
def fonts_for(figure: Figure, target: object) -> Iterator[None]:
    """Our settings, while a figure is saved.

    PdfPages embeds its fonts only when it is closed, under the user's settings. If those ask for Type 3, our letters
    go in as outlines, which need no font.
    """
    as_outlines = isinstance(target, PdfPages) and matplotlib.rcParams["pdf.fonttype"] != SETTINGS["pdf.fonttype"]
    with matplotlib.rc_context(SETTINGS), ExitStack() as undo:
        if as_outlines:
            figure.draw_without_rendering()  # ticks are made on demand
            for text in figure.findobj(Text):
                undo.callback(text.set_path_effects, text.get_path_effects())
                text.set_path_effects(text.get_path_effects() or [Normal()])
        yield


def _literal(text: str, before_maths: bool = False) -> str:
    return typeset(text).replace("$", r"\$") + (" " if before_maths and text.endswith("\\") else "")


def _can_draw(formula: str) -> bool:
    try:
        MathTextParser("path").parse(formula)
    except (ValueError, RecursionError):
        return False
    return True


def plain_ticks(axis: Axis) -> None:
    """Write plain numbers: at each decade, at 1, 2 and 5, or evenly, whichever first gives enough labels."""
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() != "log" or not PLAIN[0] <= low < high <= min(WIDEST * low, PLAIN[1]):
        return
    if high > 5 * low:
        axis.set_major_locator(LogLocator(subs=(1,) if high > 100 * low else (1, 2, 5), numticks=20))
    else:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(lambda value, _: f"{value:.10f}".rstrip("0").rstrip("."))
    axis.set_minor_formatter(NullFormatter())


def drop_minor_ticks(*axes: Axis) -> None:
    """Over many decades, minor ticks tell nothing, and take most of the time to draw a figure."""
    for axis in axes:
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() == "log" and high > 50 * low:
            axis.set_minor_locator(NullLocator())
