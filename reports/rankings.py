"""Published times come from other machines and languages, so they are compared as rankings only."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from .published import published
from .results import Results
from .summary import billed, censored

CLOCKS = ("own", "paper")


def costs(results: Results, measure: str) -> dict[tuple[str, str], float]:
    """By (problem, label), in the paper's statistic; inf where most trials are unsolved.

    `measure` is "iterations", or a clock.
    """
    trials = results.trials
    seconds = billed(trials["own_seconds"], trials["iterations"], trials["test_seconds"], measure)
    trials = trials.assign(cost=trials["iterations"] if measure == "iterations" else seconds)
    average = np.mean if results.config["statistic"] == "mean" else np.median
    cells: Any = trials.groupby(["problem", "label"], sort=False)
    return {
        key: float(average(censored(cell, "cost"))) if (cell["status"] == "converged").mean() > 0.5 else np.inf
        for key, cell in cells
    }


def agreement(results: Results, clock: str) -> tuple[int, int]:
    """How many pairs of methods, on one problem, we put in the paper's order of time; and how many there are."""
    theirs, ours = published(results.config, "cpu"), costs(results, clock)
    same = []
    for problem, column in theirs.groupby("problem"):
        times = [
            (np.inf if flag == "cap" else value, mine)
            for label, value, flag in zip(column["label"], column["value"], column["flag"], strict=True)
            if not pd.isna(mine := _best(ours, str(problem), label))
        ]
        same += [(a < c) == (b < d) and b != d for (a, b), (c, d) in combinations(times, 2) if a != c]
    return sum(same), len(same)


def _best(ours: dict[tuple[str, str], float], problem: str, label: str) -> float:
    """The GSKM paper reports the better of GSKM-1 and GSKM-2 as GSKM, and likewise PASKM."""
    keys = [(problem, label + variant) for variant in ("", "-1", "-2")]
    return min((ours[key] for key in keys if key in ours), default=np.nan)
