"""Methods ranked over many problems under one protocol."""

from typing import Any

import numpy as np
import pandas as pd

from .caveats import caveats, stopping, title
from .formats import Table
from .plots.panel import with_variables
from .results import Results
from .summary import is_solved

SHIFT = 1e-3  # seconds; keeps the fastest runs from ruling the mean


def times(cells: pd.DataFrame) -> pd.DataFrame:
    """Problems by methods: the median time, or inf where most trials are unsolved."""
    seconds = cells.assign(seconds=cells["cpu_median"].where(is_solved(cells), np.inf))
    return seconds.pivot(index="problem", columns="label", values="seconds")


def shifted_geometric_mean(seconds: Any) -> float:
    return float(np.exp(np.mean(np.log(seconds + SHIFT))) - SHIFT)


def table(results: Results) -> Table:
    budget = results.config["stop"]["max_seconds"] or results.summary["cpu_max"].max()
    groups = []
    for group, cells in with_variables(results.summary).groupby("group", sort=False):
        seconds, compiled = times(cells), dict(zip(cells["label"], cells["compiled"], strict=True))
        means = {label: shifted_geometric_mean(np.minimum(seconds[label], budget)) for label in seconds}
        wins = (seconds.eq(seconds.min(axis=1), axis=0) & np.isfinite(seconds)).sum()
        groups.append(
            [
                [
                    "" if rank else str(group),
                    str(label),
                    f"{np.isfinite(seconds[label]).sum()}/{len(seconds)}",
                    str(wins[label]),
                    f"{'' if compiled[label] else '~'}{1000 * means[label]:.3g}",
                    f"{means[label] / min(means.values()):.1f}",
                ]
                for rank, label in enumerate(sorted(means, key=lambda label: means[label]))
            ]
        )
    notes = [
        f"Solved: {stopping(results)} within {budget:g} s, in most of a problem's trials.",
        f"Mean: the geometric mean of CPU time, shifted by {SHIFT * 1000:g} ms.",
        f"An unsolved problem counts as {budget:g} s.",
    ]
    header = ["problems", "method", "solved", "fastest on", "mean (ms)", "over the best"]
    return Table(title(results), header, groups, caveats(results) + notes, names=2)
