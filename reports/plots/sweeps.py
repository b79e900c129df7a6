"""A cost, or a property of the matrix, against a swept parameter."""

from typing import Any

from matplotlib.axes import Axes

from ..formats import typeset
from ..summary import is_solved
from .panel import Panel, column, with_variables
from .style import method_style, unsolved_style, value_style

COSTS = {"cpu": "CPU time (s)", "iterations": "iterations", "accuracy": "accuracy"}
PROPERTIES = {  # label, and the method whose style it takes
    "coherence": (r"$\bar\mu$", None),
    "psi_rgs": (r"$\Psi_{RGS}$", "rgs"),
    "psi_rgs_squared": (r"$\Psi_{RGS}^2$", None),
    "psi_rgs2": (r"$\Psi_{RGS2}$", "rgs2"),
    "psi_trgs": (r"$\Psi_{TRGS}$", "trgs"),
}


def sweep(axes: Axes, panel: Panel) -> None:
    """In the experiment's statistic, with the band between the quartiles."""
    x, y = panel.spec["x"], panel.spec.get("y", "cpu")
    statistic = "median" if y == "accuracy" else panel.results.config["statistic"]
    for cells, style in panel.lines():
        cells = cells.assign(x=column(cells, x), y=cells[f"{y}_{statistic}"]).sort_values("x")
        if cells["x"].isna().to_numpy().all():  # a method without this parameter
            axes.axhline(cells["y"].iloc[0], **style)
            continue
        axes.plot(cells["x"], cells["y"], **style)
        if y != "accuracy":
            axes.fill_between(
                cells["x"], cells[f"{y}_q1"], cells[f"{y}_q3"], color=style["color"], alpha=0.15, linewidth=0
            )
        for _, cell in cells.loc[~is_solved(cells)].iterrows():
            axes.plot(cell["x"], cell["y"], **unsolved_style(cell))
    label = " or ".join(panel.name(name) for name in ([x] if isinstance(x, str) else x))
    axes.set(xlabel=typeset(label + "=")[:-1], ylabel=COSTS[y], yscale="linear" if y == "accuracy" else "log")


def properties(axes: Axes, panel: Panel) -> None:
    measured = with_variables(panel.results.properties)
    for k, quantity in enumerate(panel.spec["quantities"]):
        rows = measured.loc[measured["quantity"] == quantity]
        medians: Any = rows.groupby(column(rows, panel.spec["x"]))["value"].median()
        label, method = PROPERTIES.get(quantity, (quantity, None))
        style = method_style(method, method, k) if method else value_style(k, 4)
        axes.plot(medians.index, medians.to_numpy(), label=label, markevery=(k % 3, 3), **style)
    axes.set_xlabel(panel.name(panel.spec["x"]))
