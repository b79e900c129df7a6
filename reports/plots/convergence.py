"""An error or a metric against iterations, passes or time."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..notes import rule_formula
from ..quantities import is_logarithmic
from ..summary import is_finished
from .panel import Panel
from .style import unsolved_style

COLUMNS = {"iterations": "iteration", "cpu": "cpu_seconds"}  # where the names differ


def curves(axes: Axes, panel: Panel) -> None:
    """The median over the trials, in the band between their quartiles. A library without a curve gets one point."""
    x, y = str(panel.spec.x or "iteration"), panel.quantity(panel.spec.y, "error")
    logarithmic, geometric = panel.spec.xscale == "log", is_logarithmic(panel.results, y)
    for k, (cells, style) in enumerate(panel.lines(each_cell=True)):
        shown: Any = cells.iterrows()
        for _, cell in shown:
            floor = _floor(y, cell["tol"]) if geometric else -np.inf
            trials = _trials(panel.of("curves", cell), COLUMNS.get(x, x), y, floor)
            if not trials:
                continue
            if not cell["exact"]:
                end = np.median([trial[:, -1] for trial in trials], axis=0)
                axes.plot(*end, **style | {"linestyle": "none", "markersize": 8})
            else:
                grid, (low, median, high) = _quartiles(trials, logarithmic, geometric)
                axes.fill_between(grid, low, high, color=style["color"], alpha=0.18, linewidth=0)
                axes.plot(grid, median, markevery=(7 * k % 40, 40), **style)
                end = grid[-1], median[-1]
            if not is_finished(cell) and cell["tol"] > 0:
                axes.plot(*end, **unsolved_style(cell))
    axes.set(xlabel=panel.quantity_name(x), ylabel=_name(panel, y), yscale="log" if geometric else "linear")
    if not logarithmic:
        axes.locator_params("x", nbins=5, steps=[1, 2, 5, 10])  # more of these long labels would touch


def _floor(y: str, tol: float) -> float:
    """On a logarithmic axis. A feasible point has no error at all, and is drawn just under the tolerance."""
    return (tol / 10 or 1e-17) if y == "error" else 1e-34


def _trials(samples: pd.DataFrame, x: str, y: str, floor: float) -> list[np.ndarray]:
    """Each trial's measured points, as the two rows x and y."""
    numbers, points = samples["trial"].to_numpy(), samples[[x, y]].to_numpy(float, copy=True).T
    points[1] = np.maximum(points[1], floor)
    finite = np.isfinite(points).all(axis=0)
    return [points[:, finite & (numbers == number)] for number in np.unique(numbers[finite])]


def _quartiles(trials: list[np.ndarray], logarithmic: bool, geometric: bool) -> tuple[np.ndarray, Any]:
    """A trial that has ended keeps its last value. The line ends where most have, so the median has too."""
    end = float(np.quantile([x[-1] for x, _ in trials], 0.5, method="higher"))
    start = float(np.median([x[0] for x, _ in trials]))
    least = start or min(1, end / 10) or 1  # where a logarithmic axis starts
    grid = np.geomspace(least, end or 1, 200) if logarithmic else np.linspace(start, end, 200)
    values = [np.exp(np.interp(grid, x, np.log(y))) if geometric else np.interp(grid, x, y) for x, y in trials]
    return grid, np.quantile(values, [0.25, 0.5, 0.75], axis=0)


def _name(panel: Panel, y: str) -> str:
    if y != "error":
        return f"${rule_formula('truth', '')}$" if y == "truth_error" else panel.quantity_name(y)
    names = {
        panel.quantity_name(rule) if rule in panel.results.metrics else f"${rule_formula(rule, kind)}$"
        for rule, kind in panel.cells.dropna(subset="rule")[["rule", "kind"]].to_numpy()
    }
    return names.pop() if len(names) == 1 else "error"
