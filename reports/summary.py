"""From trials to one row a cell, and from one clock to the other."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .schema import ADDED_TO_CELL, CELL, frame

QUANTILES = {"min": 0, "q1": 0.25, "median": 0.5, "q3": 0.75, "max": 1}
DESCRIPTION = [name for names, _ in (*CELL, *ADDED_TO_CELL) for name in names.split()]
COSTS = {"iterations": "iterations", "cpu": "cpu_seconds", "passes": "passes"}  # in the summary, and in trials
# The columns that count trials, and the status that each counts.
TALLIES = {"converged": "converged", "diverged": "diverged", "errors": "error", "spent_budget": "budget"}


def summarise(trials: pd.DataFrame, metrics: Mapping[str, bool]) -> pd.DataFrame:
    """`metrics` says of each whether more is better."""
    cells: Any = trials.groupby(["problem", "label"], sort=False, as_index=False)
    rows: list[dict[str, Any]] = cells[DESCRIPTION].first().to_dict("records")
    for row, (_, cell) in zip(rows, cells, strict=True):
        status = cell["status"].to_numpy()
        row |= {"trials": len(cell)} | {name: int(np.sum(status == one)) for name, one in TALLIES.items()}
        row["compiled"] = bool(cell["compiled"].to_numpy().all())
        if row["errors"] < row["trials"]:
            row["success"] = row["converged"] / row["trials"]
            for name, column in COSTS.items():
                row |= _statistics(name, censored(cell, column))
            for name, more_is_better in {"error": metrics.get(row["rule"], False), **metrics}.items():
                values = quality(cell, name, more_is_better)
                row |= _statistics(name, values[~np.isnan(values)])
    return frame("summary", rows, metrics)


def _statistics(name: str, values: np.ndarray) -> dict[str, float]:
    if not values.size:
        return {}
    places = list(QUANTILES.values())
    with np.errstate(all="ignore"):
        quantiles, mean = np.quantile(values, places), values.mean()
        if np.isinf(values).any():  # NumPy cannot interpolate beside infinity
            ends = np.quantile(values, places, method="lower") / 2 + np.quantile(values, places, method="higher") / 2
            quantiles = np.where(np.isnan(quantiles), ends, quantiles)
    return {
        f"{name}_{statistic}": value for statistic, value in zip((*QUANTILES, "mean"), (*quantiles, mean), strict=True)
    }


def censored(cell: pd.DataFrame, column: str) -> np.ndarray:
    """A cell's costs, without failed trials. One that was cut short never ranks ahead of a solved one."""
    status, values = cell["status"].to_numpy(), cell[column].to_numpy(float)
    solved = status == "converged"
    whole = solved | (status == "budget")
    return np.where(whole, values, np.maximum(values, values[solved].max(initial=0)))[status != "error"]


def quality(trials: pd.DataFrame, name: str, more_is_better: bool) -> np.ndarray:
    """Each trial's error, success or metric. Where that overflowed, it is the worst there is."""
    status = trials["status"].to_numpy()
    if name == "success":
        return (status == "converged").astype(float)
    values = trials[name].to_numpy(float)
    overflowed = np.isnan(values) & (status == "diverged") & (name == "error" or not np.isnan(values).all())
    return np.where(overflowed, -np.inf if more_is_better else np.inf, values)


def is_solved(cell: Any) -> Any:
    """For a row or a frame of the summary: whether most trials converged, so that the median is a true count."""
    return 2 * cell.converged > cell.trials


def finished(cell: Any) -> Any:
    """The number of trials that ended as they were meant to: by the rule, or by the budget."""
    return cell.converged + cell.spent_budget


def is_finished(cell: Any) -> Any:
    return 2 * finished(cell) > cell.trials


def has_diverged(cell: Any) -> bool:
    """For a row of the summary that is not finished: whether most of its unfinished trials diverged."""
    return not is_finished(cell) and 2 * cell.diverged > cell.trials - finished(cell)


def uncounted(cells: pd.DataFrame, measure: str) -> set[str]:
    """The labels that lack a measure on a problem that they solved, or on all that they ran on."""
    ran = cells.loc[cells["errors"] < cells["trials"]]
    lacks = ran[f"{measure}_median"].isna()
    return set(ran.loc[lacks & is_solved(ran), "label"]) | (set(ran["label"]) - set(ran.loc[~lacks, "label"]))


def typical_costs(cells: pd.DataFrame, measure: str, statistic: str) -> pd.DataFrame:
    """Problems by methods: the median or the mean, or inf where most trials are unsolved.

    A method is left out if it has no such measure at all, or lacks it on a problem that it solved.
    """
    if measure != "cpu":
        labels = set(cells.dropna(subset=f"{measure}_median")["label"]) - uncounted(cells, measure)
        cells = cells.loc[cells["label"].isin(list(labels))]
    costs = cells.assign(cost=cells[f"{measure}_{statistic}"].where(is_solved(cells), np.inf))
    return costs.pivot(index="problem", columns="label", values="cost")


def seconds(trials: pd.DataFrame, clock: str) -> Any:
    """Each trial's time by that clock. The papers' clock adds a full stopping test to every iteration."""
    return trials["own_seconds"] + (clock == "paper") * trials["iterations"] * trials["test_seconds"]


def change_clock(trials: pd.DataFrame, curves: pd.DataFrame, old: str, new: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Trials and curves whose `cpu_seconds` are by the `old` clock, with them by the `new` one."""
    if old == new:
        return trials, curves
    key = ["problem", "label", "trial"]
    tests = curves["iteration"] * curves[key].merge(trials, how="left", on=key)["test_seconds"].to_numpy()
    times = curves["cpu_seconds"] + (tests if new == "paper" else -tests)
    return trials.assign(cpu_seconds=seconds(trials, new)), curves.assign(cpu_seconds=times)
