"""Error, or the fraction of satisfied rows, against iterations or time."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...problems.errors import InputError
from ..summary import is_solved
from .panel import Panel
from .style import unsolved_style

AXES = {"iteration": ("iteration", "iterations"), "cpu": ("cpu_seconds", "CPU time (s)")}
ERRORS = {
    "relative": r"$\|r\|_2\,/\,\|b\|_2$",
    "absolute": r"$\|r\|_2$",
    "initial": r"$\|r\|_2\,/\,\|r_0\|_2$",
    "max_violation": r"$\max r\,/\,\max r_0$",
    "normal": r"$\|A^T(Ax-b)\|_2\,/\,\|A^Tb\|_2$",
    "rse": r"RSE, $\|x-x_*\|_2^2\,/\,\|x_*\|_2^2$",
}


def curves(axes: Axes, panel: Panel) -> None:
    """The median over the trials, in the band between their quartiles."""
    (x, x_label), y = AXES[panel.spec.get("x", "iteration")], panel.spec.get("y", "error")
    if y == "satisfied" and not panel.results.config["satisfied"]:
        raise InputError("a panel shows the satisfied rows, so the experiment needs satisfied: true")
    logarithmic = panel.spec.get("xscale") == "log"
    for k, (cells, style) in enumerate(panel.lines()):
        for _, cell in cells.loc[cells["errors"] < cells["trials"]].iterrows():
            grid, (low, median, high) = _quartiles(panel.of("curves", cell), x, y, cell["tol"], logarithmic)
            axes.fill_between(grid, low, high, color=style["color"], alpha=0.18, linewidth=0)
            axes.plot(grid, median, markevery=(7 * k % 40, 40), **style)
            if not is_solved(cell):
                axes.plot(grid[-1], median[-1], **unsolved_style(cell))
    if y == "error" and len(panel.cells):
        first = panel.cells.iloc[0]
        residual = "(Ax-b)^+" if first["kind"] == "inequalities" else "Ax-b"
        label = ERRORS.get(first["rule"], "error")
        axes.set(yscale="log", ylabel=label.replace(r"\|r\|", rf"\|{residual}\|"))
    else:
        axes.set_ylabel("fraction of rows satisfied")
    axes.set_xlabel(x_label)
    if not logarithmic:
        axes.locator_params("x", nbins=5, steps=[1, 2, 5, 10])  # more of these long labels would touch


def _quartiles(samples: pd.DataFrame, x: str, y: str, tol: float, logarithmic: bool) -> tuple[np.ndarray, Any]:
    """A trial that has ended keeps its last value. The line ends where most have, so the median has too."""
    trials = [trial.loc[np.isfinite(trial[y])] for _, trial in samples.groupby("trial")]
    end = float(np.quantile([trial[x].iloc[-1] for trial in trials], 0.5, method="higher"))
    start = float(np.median([trial[x].iloc[0] for trial in trials]))
    grid = np.geomspace(start or 1, end or 1, 200) if logarithmic else np.linspace(start, end, 200)
    if y != "error":
        values = [np.interp(grid, trial[x], trial[y]) for trial in trials]
    else:  # a feasible point has no error at all, and is drawn just under the tolerance
        floor = tol / 10 or 1e-17
        values = [np.exp(np.interp(grid, trial[x], np.log(np.maximum(trial[y], floor)))) for trial in trials]
    return grid, np.quantile(values, [0.25, 0.5, 0.75], axis=0)
