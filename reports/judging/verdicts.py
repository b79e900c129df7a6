"""Whether a published number holds."""

from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from ...conf.settings import Experiment
from .. import quantities
from ..data import RunData
from ..summary import censored, quality
from . import published

VERDICTS = ("match", "within spread", "differs")
LOW, HIGH = 0.8, 1.25
CLOSE = 0.05  # for a metric, such as decibels or a share, the band of counts would be far too wide
SINGULAR = 1e14  # a condition number above this is rounding noise


def score(trials: pd.DataFrame, numbers: pd.DataFrame, experiment: Experiment) -> list[dict[str, Any]]:
    """A row for each published iteration count that these trials cover."""
    cells = dict(iter(trials.loc[trials["status"] != "error"].groupby(["problem", "label"])))
    rows = []
    for row in published.of(numbers, "iterations"):
        if (cell := cells.get((row["problem"], row["label"]))) is not None:
            judged = count_verdict(cell, row["value"], row["flag"] == "cap", experiment.statistic)
            rows.append(row | judged | {"paper": experiment.paper, "table": experiment.name, "published": row["value"]})
    return rows


def count_verdict(cell: pd.DataFrame, value: float, capped: bool, statistic: str) -> dict[str, Any]:
    counts, solved = censored(cell, "iterations"), (cell["status"] == "converged").to_numpy()
    ours = float(np.mean(counts) if statistic == "mean" else np.median(counts))
    if capped:  # the paper tells only that it needed more than `value`
        more = (counts > value) | (~solved & (counts >= value)) | (cell["status"] == "diverged").to_numpy()
        matches, spans = more.mean() > 0.5, more.any()
    else:  # with unsolved trials, `ours` may be only a lower bound
        exact = solved.all() if statistic == "mean" else solved.mean() > 0.5
        matches, spans = (exact and LOW <= ours / value <= HIGH, solved.any() and counts.min() <= value <= counts.max())
    return {"ours": ours, "ratio": ours / value, "verdict": _verdict(matches, spans)}


def property_verdict(values: np.ndarray, printed: str) -> str:
    """A fixed matrix must agree to the printed digits. Random ones are judged as counts are."""
    value, ours = float(printed), float(np.median(values))
    if min(value, ours) > SINGULAR:
        return "match"
    if values.min() < values.max():
        return _verdict(LOW * value <= ours <= HIGH * value, values.min() <= value <= values.max())
    last_place = 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return _verdict(abs(ours - value) < 0.999 * last_place, False)  # the papers both round and truncate


def property_verdicts(properties: pd.DataFrame, numbers: pd.DataFrame) -> list[dict[str, Any]]:
    measured = {key: group["value"].to_numpy() for key, group in properties.groupby(["problem", "quantity"])}
    return [
        row | {"verdict": property_verdict(measured[key], row["printed"])}
        for row in published.of(numbers, *properties["quantity"].unique())
        if (key := (row["problem"], row["quantity"])) in measured
    ]


def metric_verdicts(results: RunData) -> list[dict[str, Any]]:
    """For each published error, rate of success or metric that the trials cover."""
    numbers, rows = published.of(results.published, "error", "success", *results.metrics), []
    cells = dict(iter(results.trials.groupby(["problem", "label"]))) if numbers else {}
    for row in numbers:
        if (cell := cells.get((row["problem"], row["label"]))) is None:
            continue
        name, value = row["quantity"], row["value"]
        values = quality(cell, name, quantities.more_is_better(results, name))
        if (values := values[~np.isnan(values)]).size:
            ours = np.mean(values) if name == "success" or results.experiment.statistic == "mean" else np.median(values)
            matches, spans = abs(ours - value) <= CLOSE * abs(value), values.min() <= value <= values.max()
            if name == "success":  # its trials are 0 or 1, so the spread is that of their mean
                spans = abs(ours - value) <= 2 * np.sqrt(max(value * (1 - value), 0) / values.size)
            if row["flag"] == "cap":
                matches, spans = ours > value, values.max() > value
            rows.append(row | {"verdict": _verdict(matches, spans)})
    return rows


def _verdict(matches: Any, spans: Any) -> str:
    return VERDICTS[0 if matches else 1 if spans else 2]
