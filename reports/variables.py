"""The variables of cells, by which figures and claims choose and group them: any parameter, and any column."""

import json
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..conf.checking import listed
from ..problems.support.errors import unknown


def with_variables(data: pd.DataFrame) -> pd.DataFrame:
    """With a column for each parameter of the problems and the solvers."""
    sources = [name for name in ("problem_params", "params") if name in data]
    rows = [{k: v for source in texts for k, v in json.loads(source).items()} for texts in data[sources].to_numpy()]
    variables = pd.DataFrame(rows, index=data.index)
    return data.join(variables.drop(columns=[name for name in variables if name in data]))


def column(data: pd.DataFrame, names: str | list[str] | None) -> Any:
    """A variable's values. Of several variables, each row gives the first that it has."""
    present = [name for name in listed(names) if name in data]
    if not present:
        raise unknown("variable", listed(names)[0], map(str, data.columns))
    return data[present[0]] if len(present) == 1 else data[present].bfill(axis=1).iloc[:, 0]


def meets(values: Any, wanted: Any) -> Any:
    """Which values are the `wanted` one, in that list, or within its {min, max}."""
    if not isinstance(wanted, dict):
        return values.isin(listed(wanted))
    for key in wanted.keys() - {"min", "max"}:
        raise unknown("key of a range", key, ("min", "max"))
    numbers: Any = pd.to_numeric(values, errors="coerce")
    return numbers.between(wanted.get("min", float("-inf")), wanted.get("max", float("inf")))


def where(cells: pd.DataFrame, conditions: Mapping[str, Any]) -> pd.DataFrame:
    """A method that lacks a variable, such as one that the user added, meets every condition on it."""
    for variable, wanted in conditions.items():
        values = column(cells, variable)
        cells = cells.loc[meets(values, wanted) | values.isna()]
    return cells


def split(cells: pd.DataFrame, variables: list[str]) -> list[tuple[dict[str, Any], pd.DataFrame]]:
    """Each combination of the variables' values, with its cells."""
    parts: list[tuple[dict[str, Any], pd.DataFrame]] = [({}, cells)]
    for variable in variables:
        parts = [
            (values | {variable: value}, where(part, {variable: value}))
            for values, part in parts
            for value in dict.fromkeys(column(part, variable).dropna())
        ]
    return parts


def text(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
