"""Our counts against the published ones, with the band in which they match."""

from collections.abc import Mapping
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...conf.readings import Reading
from ..judging.verdicts import HIGH, LOW
from . import lettering, style
from .figure import Picture

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#332288", "#555555")
BAND = "0.82"
WIDEST = 4  # a ratio beyond this factor is drawn at the edge
MARKS = {  # the marker, its area, and whether it is filled
    "match": ("o", 2, True),
    "within spread": ("o", 9, False),
    "agrees with a cap": (">", 9, True),
    "differs": ("x", 14, True),
}
COMPACT: Any = {"handlelength": 1, "handletextpad": 0.4, "columnspacing": 1.2}
TITLES = {"text": "Following the text", "fitted": "Fitted reading"}


def draw(counts: Mapping[Reading, pd.DataFrame]) -> Figure:
    """`counts` are rows of the scorecard. Over many decades the band is thin, so the ratios are shown as well."""
    every = pd.concat(counts.values())
    colours = {paper: COLOURS[k % len(COLOURS)] for k, paper in enumerate(every["paper"].unique())}
    values = every[["published", "ours"]].clip(lower=1).to_numpy()
    ends = np.array([values.min() / 2, values.max() * 2])
    with matplotlib.rc_context(style.SETTINGS):
        figure = Picture((7.0, 2.9 * len(counts) + 0.35), layout="constrained")
        parts: Any = figure.subfigures(len(counts), squeeze=False)
        for [part], (reading, cells) in zip(parts, counts.items(), strict=True):
            agreeing = (cells["verdict"] != "differs").sum()
            part.suptitle(f"{TITLES[reading]}: {agreeing} of {len(cells)} counts agree", weight="bold", size=9)
            left, right = part.subplots(1, 2, width_ratios=(2, 3))
            _scatter(left, cells, cells["ours"].clip(lower=1), colours, ends)
            left.fill_between(ends, LOW * ends, HIGH * ends, color=BAND, linewidth=0)
            left.set(ylim=ends, ylabel="our count")
            _scatter(right, cells, cells["ratio"].clip(1 / WIDEST, WIDEST), colours, ends)
            right.axhspan(LOW, HIGH, color=BAND, linewidth=0)
            right.set(ylim=(0.9 / WIDEST, WIDEST / 0.9), ylabel="ours / published")
            ticks = [1 / WIDEST, 0.5, LOW, 1, HIGH, 2, WIDEST]
            right.set_yticks(ticks, [f"≤{ticks[0]:g}", *(f"{tick:g}" for tick in ticks[1:-1]), f"≥{WIDEST}"])
        _legend(figure, colours, every)
    return figure


def _scatter(axes: Axes, cells: pd.DataFrame, y: Any, colours: Mapping[str, str], ends: np.ndarray) -> None:
    for kind, (marker, size, filled) in MARKS.items():
        chosen = _kinds(cells) == kind
        own = [colours[paper] for paper in cells.loc[chosen, "paper"]]
        look: Any = {"color": own} if filled else {"edgecolors": own, "facecolors": "none"}
        axes.scatter(cells.loc[chosen, "published"], y[chosen], size, marker=marker, linewidths=0.6, zorder=3, **look)
    axes.set(xscale="log", yscale="log", xlim=ends, xlabel="published count", axisbelow=True)
    axes.minorticks_off()
    lettering.plain_ticks(axes.xaxis)
    lettering.plain_ticks(axes.yaxis)


def _kinds(cells: pd.DataFrame) -> Any:
    return cells["verdict"].mask((cells["flag"] == "cap") & (cells["verdict"] != "differs"), "agrees with a cap")


def _legend(figure: Figure, colours: Mapping[str, str], cells: pd.DataFrame) -> None:
    marks = {kind: mark for kind, mark in MARKS.items() if kind in set(_kinds(cells))}
    handles: list[Any] = [Patch(color=colour) for colour in colours.values()]
    for marker, _, filled in marks.values():
        handles.append(Line2D([], [], color="black", marker=marker, ls="none", fillstyle="full" if filled else "none"))
    labels = [*map(lettering.safe, colours), *marks, f"{LOW} to {HIGH}"]
    figure.legend([*handles, Patch(color=BAND)], labels, loc="outside lower center", ncols=8, **COMPACT)
