"""One pair of axes: which cells it shows, and how they split into lines."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ...conf.views import Axes, View
from ...problems.support.errors import InputError
from .. import quantities
from ..data import RunData
from ..maths import typeset
from ..variables import column, split, text, where, with_variables
from . import lettering
from .style import DASHES, method_styles, value_style

NAMES = ("problem", "series", "label", "group")  # variables whose values speak for themselves
PICTURES = {"exact": "true image", "b": "data"}
QUANTITIES = {
    "iteration": "iterations",
    "passes": "passes over $A$",
    "error": "final error",
    "iterations": "iterations",
    "truth_error": "error against the true signal",
    "satisfied": "fraction of rows satisfied",
    "success": "share of successes",
}


@dataclass(frozen=True)
class Panel:
    results: RunData
    view: View
    spec: Axes
    cells: pd.DataFrame  # those shown here
    everything: pd.DataFrame  # those of the whole figure, so that a style means the same in every panel
    title: str

    def name(self, variable: str) -> str:
        return self.view.names.get(variable, variable)

    def axis_name(self, variables: list[str]) -> str:
        return lettering.safe(" or ".join(typeset(f"{self.name(variable)}=")[:-1] for variable in variables))

    def quantity_name(self, quantity: str) -> str:
        """An axis of time says whose clock it is, wherever there are two."""
        if quantity != "cpu":
            return QUANTITIES.get(quantity) or lettering.safe(quantities.noun(quantity))
        experiment = self.results.experiment
        clock = {"paper": ", paper's clock", "own": ", own clock"}[experiment.clock]
        return "CPU time (s)" + (clock if experiment.has_two_clocks or experiment.figure_clock == "paper" else "")

    def values(self, cells: pd.DataFrame, quantity: str) -> Any:
        """In the experiment's statistic."""
        return cells[quantities.column(quantity, self.results.experiment.statistic)]

    def quantity(self, given: str | None, default: str) -> str:
        """The one to show. Some trial must have it."""
        name = quantities.canonical(given or default)
        if name in self.results.metrics and len(self.everything) and not self.values(self.everything, name).count():
            needs = {"accuracy": "samples to classify", "truth_error": "a true signal", "psnr": "a true signal"}
            hint = f": a problem needs {needs[name]}" if name in needs else ""
            raise InputError(f"a panel shows {given}, of which no trial has a value{hint}")
        return name

    def lines(self, each_cell: bool = False) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
        """Each line's cells and its style. The values of `by` get colours if there is one method, else dashes.

        With `each_cell` and no `by`, the cells of one method are told apart as methods are.
        """
        by, timed = self.spec.by, any(axes.shows_time or axes.plot == "performance" for axes in self.view.shown)
        method = "label" if each_cell and not by and self.cells.duplicated(["problem", "series"]).any() else "series"
        styles = method_styles(dict(zip(self.everything[method], self.everything["solver"], strict=True)))
        values = list(dict.fromkeys(column(self.everything, by).dropna())) if by else []
        for _, cells in self.cells.groupby([method, *([by] if by else [])], sort=False, dropna=False):
            first = cells.iloc[0]
            style, name = styles[first[method]], first[method]
            remark = " (not compiled)" if timed and not cells["compiled"].to_numpy().all() else ""
            if by and first[by] in values:
                rank, value = values.index(first[by]), _heading(self.view, by, first[by])
                if len(styles) == 1:
                    style, name = value_style(rank, len(values)), value
                else:
                    style, name = style | {"linestyle": DASHES[rank % len(DASHES)]}, f"{name}, {value}"
            yield cells, style | {"label": name + remark}

    def of(self, file: str, cell: Any) -> pd.DataFrame:
        """A cell's rows in one of the stored files."""
        data = getattr(self.results, file)
        return data.loc[(data["problem"] == cell["problem"]) & (data["label"] == cell["label"])]


def panels(results: RunData, view: View) -> Iterator[Panel]:
    """Each entry of view.panels, once for every combination of the variables in its `split`."""
    everything = with_variables(results.summary)
    for spec, values, cells in _parts(view, everything):
        title = spec.title or ", ".join(_heading(view, variable, value) for variable, value in values.items())
        if spec.plot == "image" and spec.show in PICTURES and not spec.title:
            title = ", ".join(filter(None, (title, PICTURES[spec.show])))
        yield Panel(results, view, spec, cells, everything, title)


def _parts(view: View, everything: pd.DataFrame) -> list[tuple[Axes, dict[str, Any], pd.DataFrame]]:
    parts = []
    for spec in view.shown:
        cells = where(everything, spec.where)
        if spec.plot == "heatmap":  # it has room for one cell at each point
            cells = cells.dropna(subset=[column(cells, spec.x).name, column(cells, spec.y).name])
        for values, part in split(cells, spec.split):
            parts += [(spec, values | more, each) for more, each in split(part, _further_split(spec, part))]
    if not view.panels:  # a problem's iterations and times go side by side
        problems = list(everything["problem"].unique())
        parts.sort(key=lambda part: problems.index(part[1]["problem"]))
    return parts


def _further_split(spec: Axes, cells: pd.DataFrame) -> list[str]:
    """The variables by which a picture or a heat map must be split further, so that no cell is left out."""
    if spec.plot in ("image", "profile"):
        several = ["problem"] if len(set(cells["problem"])) > 1 else []
        is_titled = {"series", "label"} & set(spec.split) and not cells.duplicated("problem").any()
        return several + ["label"] * (spec.plot == "image" and spec.show in (None, "x") and not is_titled)
    if spec.plot != "heatmap":
        return []
    points: Any = cells.groupby([column(cells, spec.x), column(cells, spec.y)])
    return [name for name in ("problem", "series") if points[name].nunique().max() > 1]


def _heading(view: View, variable: str, value: Any) -> str:
    return str(value) if variable in NAMES else f"{view.names.get(variable, variable)}={text(value)}"
