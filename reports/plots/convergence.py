"""An error, or the fraction of satisfied rows, against iterations, passes or time."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...problems.support.errors import InputError
from ..notes import rule_formula
from ..summary import is_solved
from .panel import Panel
from .style import unsolved_style

COLUMNS = {"iterations": "iteration", "cpu": "cpu_seconds", "truth": "truth_error"}  # where the names differ
NEEDS = {"satisfied": "the experiment needs satisfied: true", "truth": "a problem needs a true signal, as from noise"}


def curves(axes: Axes, panel: Panel) -> None:
    """The median over the trials, in the band between their quartiles. A library without a curve gets one point."""
    x, y, logarithmic = str(panel.spec.x or "iteration"), panel.spec.y or "error", panel.spec.xscale == "log"
    columns = COLUMNS.get(x, x), COLUMNS.get(y, y)
    if y in NEEDS and panel.results.curves[columns[1]].isna().to_numpy().all():
        raise InputError(f"a panel shows y: {y}, so {NEEDS[y]}")
    for k, (cells, style) in enumerate(panel.lines(each_cell=True)):
        shown: Any = cells.iterrows()
        for _, cell in shown:
            trials = _trials(panel.of("curves", cell), *columns, floor=_floor(y, cell["tol"]))
            if not trials:
                continue
            if not cell["exact"]:
                end = np.median([trial[:, -1] for trial in trials], axis=0)
                axes.plot(*end, **style | {"linestyle": "none", "markersize": 8})
            else:
                grid, (low, median, high) = _quartiles(trials, logarithmic, geometric=y != "satisfied")
                axes.fill_between(grid, low, high, color=style["color"], alpha=0.18, linewidth=0)
                axes.plot(grid, median, markevery=(7 * k % 40, 40), **style)
                end = grid[-1], median[-1]
            if not is_solved(cell) and cell["tol"] > 0:
                axes.plot(*end, **unsolved_style(cell))
    axes.set(
        xlabel=panel.quantity_name(x), ylabel=_name(panel.cells, y), yscale="linear" if y == "satisfied" else "log"
    )
    if not logarithmic:
        axes.locator_params("x", nbins=5, steps=[1, 2, 5, 10])  # more of these long labels would touch


def _floor(y: str, tol: float) -> float:
    """A feasible point has no error at all, and is drawn just under the tolerance."""
    return {"satisfied": 0.0, "truth": 1e-34}.get(y, tol / 10 or 1e-17)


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


def _name(cells: pd.DataFrame, y: str) -> str:
    if y == "satisfied":
        return "fraction of rows satisfied"
    ran = cells.dropna(subset="rule")
    formulas = {
        rule_formula("truth" if y == "truth" else rule, kind) for rule, kind in ran[["rule", "kind"]].to_numpy()
    }
    return f"${formulas.pop()}$" if len(formulas) == 1 else "error"
