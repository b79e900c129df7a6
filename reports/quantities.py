"""What can be shown of a cell: its costs, and the qualities of its answers, which are its error and its metrics."""

from collections.abc import Collection, Iterable
from typing import Any, get_args

import numpy as np
import pandas as pd

from ..conf.papers import CLOCKS_AND_COUNTS
from ..conf.settings import Experiment
from ..conf.views import LINES, Cost, View
from ..problems.linalg import properties
from ..problems.metrics import BUILT_IN
from ..problems.support.errors import InputError, unknown
from .data import RunData
from .schema import SCHEMAS

SHARES = ("accuracy", "satisfied", "success")
COST_NAMES: tuple[str, ...] = get_args(Cost)
NOUNS = {"cpu": "CPU time", "iterations": "IT", "truth_error": "error to truth", "psnr": "PSNR (dB)"}


def canonical(name: str) -> str:
    return "truth_error" if name == "truth" else name


def noun(name: str) -> str:
    return NOUNS.get(name, name)


def is_taken(name: str) -> bool:
    """Whether a metric of this name would be mistaken for a column, a line of a table or another quantity."""
    columns = {column for file in ("trials", "summary", "curves") for column in SCHEMAS[file].names}
    words = {*columns, *LINES, *COST_NAMES, *CLOCKS_AND_COUNTS, *properties.NAMES, "truth", "published"}
    return name in words and name not in BUILT_IN


def checked(place: str, name: str, metrics: Iterable[str], others: Collection[str] = ()) -> str:
    """The name of a run's error, of one of its metrics, or one of the `others`."""
    name, known = canonical(name), ["error", *metrics, *others]
    if name in BUILT_IN and name not in known:
        raise InputError(f"the {place} is {name}, which this run does not record; add it to metrics")
    if name not in known:
        raise unknown(place, name, [*known, "truth"])
    return name


def check_view(view: View, metrics: Collection[str]) -> None:
    of_a_cell = (*COST_NAMES, "success")
    for row in view.rows or ():
        checked("value of view.rows", row, metrics, LINES)
    if view.measure:
        checked("value of view.measure", view.measure, metrics, of_a_cell)
    if view.kind == "leaderboard" and view.measure not in (None, *COST_NAMES):
        raise InputError(f"a leaderboard ranks by cpu, iterations or passes, not by {view.measure}")
    for axes in view.panels:
        key = {"curves": "y", "sweep": "y", "heatmap": "z"}.get(axes.plot)
        if key and (name := getattr(axes, key)):
            checked(f"{key} of the plot '{axes.plot}'", name, metrics, () if axes.plot == "curves" else of_a_cell)


def check_claims(experiment: Experiment, metrics: Collection[str]) -> None:
    for claim in experiment.claims:
        for measure in claim.measures:
            checked("measure of a claim", measure, metrics, (*CLOCKS_AND_COUNTS, "success"))
        if claim.quantity:
            checked("quantity of a claim", claim.quantity, metrics, ("cpu", "iterations", "success"))
        if claim.goal:
            checked("key of a claim's until", claim.goal[0], metrics)


def more_is_better(results: RunData, name: str) -> bool:
    if name == "error":  # the measure of the stopping rule
        rules = results.summary["rule"].dropna().unique()
        return len(rules) > 0 and all(results.metrics.get(rule, False) for rule in rules)
    return name == "success" or results.metrics.get(name, False)


def column(name: str, statistic: str) -> str:
    """In the summary."""
    return name if name == "success" else f"{name}_{statistic}"


def main_error(results: RunData) -> str:
    """What a budget's runs are compared by: the error to the true signal, if every problem has one."""
    ran = results.summary.dropna(subset="error_median")
    return "truth_error" if len(ran) and not ran["truth_error_median"].isna().to_numpy().any() else "error"


def is_logarithmic(results: RunData, name: str) -> bool:
    """Costs and errors are. So is a user's metric that is positive and spans decades."""
    if name in (*COST_NAMES, "error", "truth_error"):
        return not more_is_better(results, name)
    if name in BUILT_IN or name in SHARES:
        return False
    values: Any = pd.concat([results.trials[name], results.curves[name]]).to_numpy(float)
    values = values[np.isfinite(values)]
    return bool(values.size and values.min() >= 0 and values.max() > 100 * values[values > 0].min(initial=np.inf))


def text(name: str, value: float) -> str:
    if np.isnan(value):
        return ""
    if name in SHARES:
        return f"{value:.0%}" if name == "success" else f"{value:.1%}"
    return format(value, {"error": ".2e", "truth_error": ".2e", "psnr": ".2f", "support": ".10g"}.get(name, ".4g"))


def overspent(results: RunData) -> set[tuple[str, str]]:
    """The problems and labels that a budget did not hold, such as a direct solver's. They compare with nothing."""
    cells = results.summary.loc[results.summary["errors"] < results.summary["trials"]]
    beyond = np.zeros(len(cells), bool)
    for unit, amount in results.experiment.budget.items():
        spent = results.under("own").summary["cpu_median"] if unit == "seconds" else cells[f"{unit}_median"]
        beyond |= ~(spent[cells.index] <= 1.25 * amount).to_numpy()
    return set(zip(cells.loc[beyond, "problem"], cells.loc[beyond, "label"], strict=True))
