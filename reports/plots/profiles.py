"""Performance profiles (Dolan and More 2002)."""

import numpy as np
from matplotlib.axes import Axes

from ..tables.leaderboard import costs
from .panel import Panel


def performance(axes: Axes, panel: Panel) -> None:
    """The share of the problems that each method solves within a factor tau of the cheapest."""
    measure = panel.spec.y or panel.view.measure
    table = costs(panel.cells, measure)
    ratios = table.div(table.min(axis=1), axis=0).mask(table == 0, 1.0)
    tau = np.geomspace(1, 1e4, 400)
    for k, (cells, style) in enumerate(panel.lines()):
        for label in set(cells["label"]) & set(ratios):
            share = (ratios[label].to_numpy()[:, None] <= tau).mean(axis=0)
            axes.plot(tau, share, drawstyle="steps-post", markevery=(11 * k % 80, 80), **style)
    best = "best time" if measure == "cpu" else f"fewest {measure}"
    axes.set(xscale="log", xlabel=f"τ, a multiple of the {best}", ylabel="share solved within τ", ylim=(-0.02, 1.02))
