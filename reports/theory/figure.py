"""A panel for each bound, drawn over the mean that it bounds."""

import math

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..plots import lettering, style
from ..plots.figure import PANEL_SIZES, Picture
from .verdicts import ROUNDING, judge, last_resolved, outruns, rounded

MEAN, BOUND, ALARM = "#0072B2", "#000000", "#B00020"
LARGEST = 1e100  # a diverging mean is drawn up to this


def draw(panels: list[pd.DataFrame], warning: str) -> Figure:
    columns = min(len(panels), 4)
    rows = math.ceil(len(panels) / columns)
    width, height = PANEL_SIZES[columns]
    with matplotlib.rc_context(style.SETTINGS):
        figure = Picture((width * columns, height * rows + 0.5), layout="constrained")
        for number, panel in enumerate(panels, 1):
            _fill(figure.add_subplot(rows, columns, number), panel, width)
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
        if warning:
            figure.suptitle(warning, color=ALARM, fontsize=8)
    return figure


def _fill(axes: Axes, panel: pd.DataFrame, width: float) -> None:
    about, verdict = panel.iloc[0], judge(panel)
    end = last_resolved(panel) + 2
    drawn = panel if outruns(panel) else panel.iloc[:end]
    step, floor = drawn["step"].to_numpy(), ROUNDING * about["mean"] / 10
    spread = drawn[["mean", "low", "high"]].to_numpy().T
    mean, low, high = np.where((spread < LARGEST) & (step < end), np.maximum(spread, floor), np.nan)
    bound = drawn["bound"].where(drawn["bound"].between(floor, LARGEST)).to_numpy()
    axes.plot(step, bound, color=BOUND, linestyle="--", label="bound", zorder=3)
    axes.plot(step, mean, color=MEAN, label=f"mean of {about['trials']} trials")
    axes.fill_between(step, low, high, color=MEAN, alpha=0.15, linewidth=0, label="90% of trials")
    axes.set(yscale="log", xlabel="steps $k$", ylabel=lettering.safe(about["quantity"]))
    axes.locator_params(axis="x", integer=True, nbins=5)
    lettering.plain_ticks(axes.yaxis)
    axes.set_title(lettering.safe(lettering.wrapped(f"{about['method']}, {about['theorem']}", int(16 * width))))
    if not verdict.holds:
        remark = "fails: the bound is negative" if panel["bound"].to_numpy().min() < 0 else "fails"
    else:
        remark = "holds" if math.isnan(verdict.looseness) else f"holds; {rounded(verdict.looseness)} × its rate"
    left = 0.5 if outruns(panel) else 0.03  # clear of the mean
    axes.text(left, 0.03, remark, transform=axes.transAxes, color=BOUND if verdict.holds else ALARM, fontsize=7)
