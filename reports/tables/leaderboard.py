"""Methods ranked over many problems under one protocol."""

from typing import Any

import numpy as np
import pandas as pd

from ...conf.views import View
from ..data import RunData
from ..notes import stopping, without_passes
from ..summary import typical_costs
from ..variables import with_variables
from .table import digits

SHIFTS = {"cpu": 1e-3, "passes": 1.0, "iterations": 10.0}  # they keep the cheapest runs from ruling the mean
HEADINGS = {"cpu": "mean (ms)", "passes": "mean passes", "iterations": "mean IT"}


def shifted_geometric_mean(values: Any, shift: float = SHIFTS["cpu"]) -> float:
    return float(np.exp(np.mean(np.log(values + shift))) - shift)


def ranked(results: RunData, view: View) -> tuple[list[str], list[list[list[str]]], list[str]]:
    """The header, the rows of each group of problems, and the notes."""
    measure, other = view.cost, "cpu" if view.cost != "cpu" else "passes"
    cells: Any = with_variables(results.summary).groupby("group", sort=False)
    groups = [_group(name, own, measure, other, results.experiment.statistic) for name, own in cells]
    budget = ", ".join(f"{_budget(own):g} s ({name})" for name, own in cells)
    notes = [
        f"Solved: {stopping(results)} within {budget}, in most of a problem's trials.",
        f"Means are geometric, shifted by {SHIFTS['cpu'] * 1000:g} ms or by {SHIFTS['passes']:g} pass.",
        "An unsolved problem counts as that time, and as the most passes that any method spent on it.",
        *without_passes(results),
    ]
    header = ["problems", "method", "solved", "fastest on", HEADINGS[measure], "over the best"]
    return [*header, HEADINGS[other], "rank by that"], groups, notes


def _group(name: str, cells: pd.DataFrame, measure: str, other: str, statistic: str) -> list[list[str]]:
    table = typical_costs(cells, measure, statistic)
    means, others = _means(cells, measure, statistic), _means(cells, other, statistic)
    interpreted = set(cells.loc[~cells["compiled"], "label"])
    rivals = table.drop(columns=list(interpreted)) if measure == "cpu" else table
    wins = (rivals.eq(rivals.min(axis=1), axis=0) & np.isfinite(rivals)).sum()

    def mean(label: str, of: str, value: float) -> str:
        return f"{'~' if label in interpreted else ''}{digits(1000 * value)}" if of == "cpu" else digits(value)

    rows, best = [], min(means.values(), default=0)
    for label, value in means.items():
        row = ["" if rows else name, label, f"{np.isfinite(table[label]).sum()}/{len(table)}", str(wins.get(label, ""))]
        row += [mean(label, measure, value), f"{value / best:.1f}" if best > 0 else ""]
        row += [mean(label, other, others[label]), str(list(others).index(label) + 1)] if label in others else ["", ""]
        rows.append(row)
    return rows


def _budget(cells: Any) -> float:
    """A group's time limit, or without one its longest run."""
    return cells["max_seconds"].fillna(cells["cpu_max"].max()).max()


def _means(cells: pd.DataFrame, measure: str, statistic: str) -> dict[str, float]:
    """By label, from the best to the worst."""
    table = typical_costs(cells, measure, statistic)
    worst: Any = _budget(cells) if measure == "cpu" else cells.groupby("problem")[f"{measure}_{statistic}"].max()
    means = {str(label): shifted_geometric_mean(np.minimum(table[label], worst), SHIFTS[measure]) for label in table}
    return dict(sorted(means.items(), key=lambda item: item[1]))
