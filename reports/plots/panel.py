"""One pair of axes: which cells it shows, and how they split into lines."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ...problems.errors import unknown
from ..formats import typeset
from ..results import Results
from .style import DASHES, method_style, value_style


@dataclass(frozen=True)
class Panel:
    results: Results
    spec: Mapping[str, Any]  # an entry of view.panels
    cells: pd.DataFrame  # those shown here
    everything: pd.DataFrame  # those of the whole figure, so that a style means the same in every panel
    title: str

    def name(self, variable: str) -> str:
        return self.results.config["view"].get("names", {}).get(variable, variable)

    def lines(self) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
        """Each line's cells and its style. The values of `by` get colours if there is one method, else dashes."""
        by, methods = self.spec.get("by"), list(self.everything["series"].unique())
        values = list(dict.fromkeys(column(self.everything, by).dropna())) if by else []
        for _, cells in self.cells.groupby(["series", *[by] * bool(by)], sort=False, dropna=False):
            first = cells.iloc[0]
            style = method_style(first["series"], first["solver"], methods.index(first["series"]))
            label = first["series"] + ("" if first["compiled"] else " (not compiled)")
            if by and first[by] in values:
                rank, value = values.index(first[by]), f"{self.name(by)}={text(first[by])}"
                if len(methods) == 1:
                    style, label = value_style(rank, len(values)), value + label.removeprefix(first["series"])
                else:
                    style, label = style | {"linestyle": DASHES[rank % len(DASHES)]}, f"{label}, {value}"
            yield cells, style | {"label": typeset(label)}

    def of(self, file: str, cell: Any) -> pd.DataFrame:
        """A cell's rows in one of the stored files."""
        data = getattr(self.results, file)
        return data.loc[(data["problem"] == cell["problem"]) & (data["label"] == cell["label"])]


def panels(results: Results) -> Iterator[Panel]:
    """Each entry of view.panels, once for every combination of the variables in its `split`."""
    everything = with_variables(results.summary)
    for spec in results.config["view"]["panels"]:
        parts = [(_where(everything, spec.get("where", {})), [])]
        for variable in spec.get("split", []):
            parts = [
                (_where(cells, {variable: value}), [*names, _heading(results, variable, value)])
                for cells, names in parts
                for value in dict.fromkeys(column(cells, variable).dropna())
            ]
        for cells, names in parts:
            yield Panel(results, spec, cells, everything, typeset(spec.get("title") or ", ".join(names)))


def with_variables(data: pd.DataFrame) -> pd.DataFrame:
    """With a column for each parameter of the problems and the solvers."""
    sources = [name for name in ("problem_params", "params") if name in data]
    rows = [{k: v for source in texts for k, v in json.loads(source).items()} for texts in data[sources].to_numpy()]
    variables = pd.DataFrame(rows, index=data.index)
    return data.join(variables.drop(columns=[name for name in variables if name in data]))


def column(data: pd.DataFrame, names: str | list[str]) -> Any:
    """A variable's values. Of several variables, each row gives the first that it has."""
    names = [names] if isinstance(names, str) else names
    if not (present := [name for name in names if name in data]):
        raise unknown("variable in view.panels", names[0], map(str, data.columns))
    return data[present].bfill(axis=1).iloc[:, 0]


def text(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _where(cells: pd.DataFrame, conditions: Mapping[str, Any]) -> pd.DataFrame:
    """A method that lacks a variable, such as one that the user added, meets every condition on it."""
    for variable, wanted in conditions.items():
        values = column(cells, variable)
        if isinstance(wanted, dict):
            met = values.between(wanted.get("min", float("-inf")), wanted.get("max", float("inf")))
        else:
            met = values.isin(wanted if isinstance(wanted, list) else [wanted])
        cells = cells.loc[met | values.isna()]
    return cells


def _heading(results: Results, variable: str, value: Any) -> str:
    name = results.config["view"].get("names", {}).get(variable, variable)
    return str(value) if variable in ("problem", "series", "label", "group") else f"{name}={text(value)}"
