"""A cost, or a property of the matrix, against a swept parameter."""

from typing import Any

from matplotlib.axes import Axes

from ...conf.checking import listed
from ..summary import is_solved
from ..variables import column, with_variables
from .panel import Panel
from .style import method_styles, unsolved_style, value_style

PROPERTIES = {  # label, and the method whose style it takes
    "coherence": (r"$\bar\mu$", None),
    "psi_rgs": (r"$\Psi_{RGS}$", "rgs"),
    "psi_rgs_squared": (r"$\Psi_{RGS}^2$", None),
    "psi_rgs2": (r"$\Psi_{RGS2}$", "rgs2"),
    "psi_trgs": (r"$\Psi_{TRGS}$", "trgs"),
}


def sweep(axes: Axes, panel: Panel) -> None:
    """In the experiment's statistic. A cost has the band between its quartiles."""
    x, y = panel.spec.x, panel.spec.y or "cpu"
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
        if y not in ("error", "truth"):  # which are what a run of fixed length is for
            for _, cell in cells.loc[~is_solved(cells)].iterrows():
                axes.plot(cell["x"], cell["y"], **unsolved_style(cell))
    axes.set(xlabel=panel.axis_name(listed(x)), ylabel=panel.quantity_name(y))
    axes.set_yscale("linear" if y == "accuracy" else "log")


def properties(axes: Axes, panel: Panel) -> None:
    measured = with_variables(panel.results.properties)
    for k, quantity in enumerate(panel.spec.quantities or ()):
        rows = measured.loc[measured["quantity"] == quantity]
        medians: Any = rows.groupby(column(rows, panel.spec.x))["value"].median()
        label, method = PROPERTIES.get(quantity, (quantity, None))
        style = method_styles({method: method})[method] if method else value_style(k, 4)
        axes.plot(medians.index, medians.to_numpy(), label=label, markevery=(k % 3, 3), **style)
    axes.set_xlabel(panel.axis_name(listed(panel.spec.x)))
