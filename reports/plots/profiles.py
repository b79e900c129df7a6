"""Performance profiles (Dolan and More 2002)."""

import numpy as np
from matplotlib.axes import Axes

from ..leaderboard import times
from .panel import Panel


def performance(axes: Axes, panel: Panel) -> None:
    """The share of the problems that each method solves within a factor tau of the fastest."""
    seconds = times(panel.cells)
    ratios = seconds.div(seconds.min(axis=1), axis=0)
    tau = np.geomspace(1, 1e4, 400)
    for k, (cells, style) in enumerate(panel.lines()):
        for label in cells["label"].unique():
            share = (ratios[label].to_numpy()[:, None] <= tau).mean(axis=0)
            axes.plot(tau, share, drawstyle="steps-post", markevery=(11 * k % 80, 80), **style)
    axes.set(xscale="log", xlabel="τ, a multiple of the best time", ylabel="share solved within τ", ylim=(-0.02, 1.02))
