"""A cost over two parameters."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from ...conf.checking import listed
from ...problems.support.errors import InputError
from ..summary import is_solved
from ..variables import column, text
from . import ticks, words
from .panel import Panel
from .style import unsolved_style

MOST_NUMBERS = 8  # a row of more squares has no room to print them


def heatmap(axes: Axes, panel: Panel) -> None:
    """One square a cell, the darker the cheaper. The best is in bold, and an unsolved one has its mark."""
    spec, z = panel.spec, panel.spec.z or "iterations"
    cells = panel.cells.assign(x=column(panel.cells, spec.x), y=column(panel.cells, spec.y))
    if cells.duplicated(["x", "y"]).any():
        raise InputError(f"a heat map over {spec.x} and {spec.y} has several cells at one point; add a split or where")
    xs, ys = (sorted(set(cells[name]), key=lambda value: (isinstance(value, str), value)) for name in "xy")
    has_value = is_solved(cells) | (z in ("error", "truth", "accuracy"))
    cells = cells.assign(x=cells["x"].map(xs.index), y=cells["y"].map(ys.index))
    values = np.full((len(ys), len(xs)), np.nan)
    values[cells["y"], cells["x"]] = panel.values(cells, z).where(has_value)

    _paint(axes, values, panel.quantity_name(z), best=np.nanmax if z == "accuracy" else np.nanmin)
    for _, cell in cells.loc[~has_value].iterrows():
        axes.plot(cell["x"], cell["y"], **unsolved_style(cell))
    axes.set_xticks(range(len(xs)), [words.safe(text(x)) for x in xs], rotation=45 if len(xs) > MOST_NUMBERS else 0)
    axes.set_yticks(range(len(ys)), [words.safe(text(y)) for y in ys])
    axes.set(xlabel=panel.axis_name(listed(spec.x)), ylabel=panel.axis_name(listed(spec.y)))
    axes.grid(False)


def _paint(axes: Axes, values: np.ndarray, name: str, best: Any) -> None:
    known = values[np.isfinite(values)]
    norm = LogNorm() if known.size and known.max() > 3 * known.min() > 0 else Normalize()
    image = axes.imshow(values, cmap="viridis", norm=norm, origin="lower", aspect="auto", interpolation="none")
    if not known.size:
        return
    ticks.simplify(axes.figure.colorbar(image, ax=axes, label=name).ax.yaxis)
    if max(values.shape) <= MOST_NUMBERS:
        for (i, j), value in np.ndenumerate(values):
            if np.isfinite(value):
                look = {"color": "white" if norm(value) < 0.6 else "black", "size": 6.5}
                number = f"{value:.0f}" if 100 <= value < 1e5 else f"{value:.3g}" if value >= 1 else f"{value:.2g}"
                axes.text(j, i, number, look, ha="center", va="center", weight="bold" if value == best(known) else None)
