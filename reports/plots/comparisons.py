"""Plots that compare the cells of a run: over one parameter, over two, or as performance profiles."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from ...conf.checking import listed
from ...problems.support.errors import InputError
from ..quantities import COST_NAMES, is_logarithmic, more_is_better
from ..summary import is_finished, typical_costs
from ..variables import column, text, with_variables
from . import lettering
from .panel import Panel
from .style import method_styles, unsolved_style, value_style

MOST_NUMBERS = 8  # a heat map's row of more squares has no room to print them
LEADERS = 5  # of a performance profile
BACKGROUND: Any = {"color": "0.8", "linewidth": 0.6}
UNDER_THE_AXES: Any = {
    "loc": "upper center",
    "bbox_to_anchor": (0.45, -0.22),
    "ncols": 3,
    "fontsize": 7,
    "columnspacing": 0.8,
}
PROPERTIES = {  # label, and the method whose style it takes
    "coherence": (r"$\bar\mu$", None),
    "psi_rgs": (r"$\Psi_{RGS}$", "rgs"),
    "psi_rgs_squared": (r"$\Psi_{RGS}^2$", None),
    "psi_rgs2": (r"$\Psi_{RGS2}$", "rgs2"),
    "psi_trgs": (r"$\Psi_{TRGS}$", "trgs"),
}


def sweep(axes: Axes, panel: Panel) -> None:
    """A quantity against a parameter, in the experiment's statistic. With the band between its quartiles."""
    x, y = panel.spec.x, panel.quantity(panel.spec.y, "cpu")
    for cells, style in panel.lines():
        cells = cells.assign(x=column(cells, x), y=panel.values(cells, y)).sort_values("x")
        if cells["y"].isna().to_numpy().all():
            continue
        if cells["x"].isna().to_numpy().all():  # a method without this parameter
            axes.axhline(cells["y"].iloc[0], **style)
            continue
        axes.plot(cells["x"], cells["y"], **style)
        if f"{y}_q1" in cells:
            band = cells["x"], cells[f"{y}_q1"], cells[f"{y}_q3"]
            axes.fill_between(*band, color=style["color"], alpha=0.15, linewidth=0)
        if y not in ("error", "truth_error", "success"):  # which are what a run of fixed length is for
            for _, cell in cells.loc[~is_finished(cells)].iterrows():
                axes.plot(cell["x"], cell["y"], **unsolved_style(cell))
    axes.set(xlabel=panel.axis_name(listed(x)), ylabel=panel.quantity_name(y))
    axes.set_yscale("log" if is_logarithmic(panel.results, y) else "linear")


def properties(axes: Axes, panel: Panel) -> None:
    measured = with_variables(panel.results.properties)
    for k, quantity in enumerate(panel.spec.quantities or ()):
        rows = measured.loc[measured["quantity"] == quantity]
        medians: Any = rows.groupby(column(rows, panel.spec.x))["value"].median()
        label, method = PROPERTIES.get(quantity, (quantity, None))
        style = method_styles({method: method})[method] if method else value_style(k, 4)
        axes.plot(medians.index, medians.to_numpy(), label=label, markevery=(k % 3, 3), **style)
    axes.set_xlabel(panel.axis_name(listed(panel.spec.x)))


def heatmap(axes: Axes, panel: Panel) -> None:
    """One square a cell, the darker the less. The best is in bold, and an unsolved one has its mark."""
    spec, z = panel.spec, panel.quantity(panel.spec.z, "iterations")
    cells = panel.cells.assign(x=column(panel.cells, spec.x), y=column(panel.cells, spec.y))
    if cells.duplicated(["x", "y"]).any():
        raise InputError(f"a heat map over {spec.x} and {spec.y} has several cells at one point; add a split or where")
    xs, ys = (sorted(set(cells[name]), key=lambda value: (isinstance(value, str), value)) for name in "xy")
    has_value = is_finished(cells) | (z not in COST_NAMES)
    cells = cells.assign(x=cells["x"].map(xs.index), y=cells["y"].map(ys.index))
    values = np.full((len(ys), len(xs)), np.nan)
    values[cells["y"], cells["x"]] = panel.values(cells, z).where(has_value)

    _paint(axes, values, panel.quantity_name(z), np.nanmax if more_is_better(panel.results, z) else np.nanmin, z)
    for _, cell in cells.loc[~has_value].iterrows():
        axes.plot(cell["x"], cell["y"], **unsolved_style(cell))
    axes.set_xticks(range(len(xs)), [lettering.safe(text(x)) for x in xs], rotation=45 if len(xs) > MOST_NUMBERS else 0)
    axes.set_yticks(range(len(ys)), [lettering.safe(text(y)) for y in ys])
    axes.set(xlabel=panel.axis_name(listed(spec.x)), ylabel=panel.axis_name(listed(spec.y)))
    axes.grid(False)


def _paint(axes: Axes, values: np.ndarray, name: str, best: Any, quantity: str) -> None:
    known = values[np.isfinite(values)]
    norm = LogNorm() if known.size and known.max() > 3 * known.min() > 0 else Normalize()
    if quantity == "success":  # one scale for all panels, and most squares would be the best
        norm, best = Normalize(0, 1), lambda _: None
    image = axes.imshow(values, cmap="viridis", norm=norm, origin="lower", aspect="auto", interpolation="none")
    if not known.size:
        return
    lettering.plain_ticks(axes.figure.colorbar(image, ax=axes, label=name).ax.yaxis)
    if max(values.shape) <= MOST_NUMBERS:
        for (i, j), value in np.ndenumerate(values):
            if np.isfinite(value):
                look = {"color": "white" if norm(value) < 0.6 else "black", "size": 6.5}
                number = f"{value:.0f}" if 100 <= value < 1e5 else f"{value:.3g}" if value >= 1 else f"{value:.2g}"
                axes.text(j, i, number, look, ha="center", va="center", weight="bold" if value == best(known) else None)


def performance(axes: Axes, panel: Panel) -> None:
    """The share of the problems that each method solves within a factor tau of the cheapest (Dolan and More 2002).

    Of many methods only the leaders, by the area under their lines, and one that the user added are told apart.
    """
    measure = panel.spec.y or panel.view.cost
    table = typical_costs(panel.cells, measure, panel.results.experiment.statistic)
    ratios = table.div(table.min(axis=1), axis=0).mask(table == 0, 1.0)
    tau = np.geomspace(1, 1e4, 400)
    styles = {
        label: style for cells, style in panel.lines(each_cell=True) for label in cells["label"] if label in ratios
    }
    shares = {label: (ratios[label].to_numpy()[:, None] <= tau).mean(axis=0) for label in styles}
    ranked = sorted(shares, key=lambda label: -shares[label].mean())
    crowded = len(set(panel.everything["label"])) > LEADERS + 1
    named = [label for k, label in enumerate(ranked) if k < LEADERS or not crowded or label in panel.results.guests]
    others, lines = [label for label in ranked if label not in named], {}
    for label in others:
        [lines[f"{len(others)} more"]] = axes.plot(tau, shares[label], drawstyle="steps-post", **BACKGROUND)
    for k, label in reversed(list(enumerate(named))):  # the best on top
        look: Any = styles[label] | {"markevery": (13 * k % 80, 80)} | ({"label": None} if crowded else {})
        [lines[styles[label]["label"]]] = axes.plot(tau, shares[label], drawstyle="steps-post", **look)
    if crowded:  # each panel has leaders of its own, and so a legend of its own
        axes.legend([*lines.values()][::-1], [*map(lettering.safe, lines)][::-1], **UNDER_THE_AXES)
    best = "best time" if measure == "cpu" else f"fewest {measure}"
    axes.set(xscale="log", xlabel=f"τ, a multiple of the {best}", ylabel="share solved within τ", ylim=(-0.02, 1.02))
