"""Published times come from other machines and languages, so they are compared as rankings only."""

from itertools import combinations

import numpy as np

from ..data import RunData
from . import pairs, published

CLOCKS = ("own", "paper")


def agreement(results: RunData, clock: str) -> tuple[int, int]:
    """How many pairs of methods, on one problem, we put in the paper's order of time; and how many there are."""
    printed = published.of(results.published, "cpu")
    costs = pairs.costs(results, clock) if printed else {}
    times: dict[str, dict[str, tuple[float, float]]] = {}  # theirs and ours, by problem and entry
    for row in printed:
        if cell := costs.get((row["problem"], row["label"])):
            entries = times.setdefault(row["problem"], {})
            ours = min(cell.average(results.experiment.statistic), entries.get(row["entry"], (0, np.inf))[1])
            entries[row["entry"]] = np.inf if row["flag"] == "cap" else row["value"], ours
    same = [
        (a < c) == (b < d) and b != d
        for entries in times.values()
        for (a, b), (c, d) in combinations(entries.values(), 2)
        if a != c
    ]
    return sum(same), len(same)
