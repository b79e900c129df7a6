"""From trials to one row a cell."""

from typing import Any

import numpy as np
import pandas as pd

from .schema import CELL

QUANTILES = {"min": 0, "q1": 0.25, "median": 0.5, "q3": 0.75, "max": 1}
DESCRIPTION = [name for names, _ in CELL for name in names.split()]


def summarise(trials: pd.DataFrame) -> list[dict[str, Any]]:
    described: Any = trials.groupby(["problem", "label"], sort=False, as_index=False)[DESCRIPTION].first()
    rows: list[dict[str, Any]] = described.to_dict("records")
    for row, (_, cell) in zip(rows, trials.groupby(["problem", "label"], sort=False), strict=True):
        status = cell["status"].to_numpy()
        row["trials"] = len(cell)
        for column, name in (("converged", "converged"), ("diverged", "diverged"), ("errors", "error")):
            row[column] = int(np.sum(status == name))
        if row["errors"] < row["trials"]:
            for name, column in (("iterations", "iterations"), ("cpu", "cpu_seconds")):
                values = censored(cell, column)
                row[f"{name}_mean"] = values.mean()
                row |= {
                    f"{name}_{s}": v
                    for s, v in zip(QUANTILES, np.quantile(values, list(QUANTILES.values())), strict=True)
                }
            row |= {f"{name}_median": cell[name].dropna().median() for name in ("error", "accuracy")}
    return rows


def censored(cell: pd.DataFrame, column: str) -> np.ndarray:
    """A cell's values, without failed trials. An unsolved trial never ranks ahead of a solved one."""
    status, values = cell["status"].to_numpy(), cell[column].to_numpy(float)
    solved = status == "converged"
    return np.where(solved, values, np.maximum(values, values[solved].max(initial=0)))[status != "error"]


def billed(own_seconds: Any, iterations: Any, test_seconds: Any, clock: str) -> Any:
    """The time by that clock, for numbers or columns. The papers' clock adds a full stopping test an iteration."""
    return own_seconds + iterations * test_seconds if clock == "paper" else own_seconds


def is_solved(cell: Any) -> Any:
    """For a row or a frame of the summary: whether most trials converged, so that the median is a true count."""
    return 2 * cell.converged > cell.trials
