"""From trials to one row a cell, and from one clock to the other."""

from typing import Any

import numpy as np
import pandas as pd

from .schema import ADDED_TO_CELL, CELL

QUANTILES = {"min": 0, "q1": 0.25, "median": 0.5, "q3": 0.75, "max": 1}
DESCRIPTION = [name for names, _ in (*CELL, *ADDED_TO_CELL) for name in names.split()]
COSTS = {"iterations": "iterations", "cpu": "cpu_seconds", "passes": "passes"}  # in the summary, and in trials
TALLIES = {"converged": "converged", "diverged": "diverged", "errors": "error"}  # and the status that each counts


def summarise(trials: pd.DataFrame) -> list[dict[str, Any]]:
    cells: Any = trials.groupby(["problem", "label"], sort=False, as_index=False)
    rows: list[dict[str, Any]] = cells[DESCRIPTION].first().to_dict("records")
    medians = cells[["error", "accuracy", "truth_error"]].median().add_suffix("_median").to_dict("records")
    for row, median, (_, cell) in zip(rows, medians, cells, strict=True):
        status = cell["status"].to_numpy()
        row |= median | {"trials": len(cell)} | {name: int(np.sum(status == one)) for name, one in TALLIES.items()}
        if row["errors"] < row["trials"]:
            for name, column in COSTS.items():
                row |= _statistics(name, censored(cell, column))
    return rows


def _statistics(name: str, values: np.ndarray) -> dict[str, float]:
    quantiles = dict(zip(QUANTILES, np.quantile(values, list(QUANTILES.values())), strict=True))
    return {f"{name}_{statistic}": value for statistic, value in (quantiles | {"mean": values.mean()}).items()}


def censored(cell: pd.DataFrame, column: str) -> np.ndarray:
    """A cell's values, without failed trials. An unsolved trial never ranks ahead of a solved one."""
    status, values = cell["status"].to_numpy(), cell[column].to_numpy(float)
    solved = status == "converged"
    return np.where(solved, values, np.maximum(values, values[solved].max(initial=0)))[status != "error"]


def is_solved(cell: Any) -> Any:
    """For a row or a frame of the summary: whether most trials converged, so that the median is a true count."""
    return 2 * cell.converged > cell.trials


def has_diverged(cell: Any) -> bool:
    """For a row of the summary that is not solved: whether most of its unsolved trials diverged."""
    return not is_solved(cell) and 2 * cell.diverged > cell.trials - cell.converged


def uncounted(cells: pd.DataFrame, measure: str) -> set[str]:
    """The labels that lack a measure on a problem that they solved, or on all that they ran on."""
    ran = cells.loc[cells["errors"] < cells["trials"]]
    lacks = ran[f"{measure}_median"].isna()
    return set(ran.loc[lacks & is_solved(ran), "label"]) | (set(ran["label"]) - set(ran.loc[~lacks, "label"]))


def median_costs(cells: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Problems by methods: the median, or inf where most trials are unsolved.

    A method is left out if it has no such measure at all, or lacks it on a problem that it solved.
    """
    if measure != "cpu":
        labels = set(cells.dropna(subset=f"{measure}_median")["label"]) - uncounted(cells, measure)
        cells = cells.loc[cells["label"].isin(list(labels))]
    medians = cells.assign(cost=cells[f"{measure}_median"].where(is_solved(cells), np.inf))
    return medians.pivot(index="problem", columns="label", values="cost")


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
