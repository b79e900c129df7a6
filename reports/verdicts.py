"""Whether a published number holds."""

from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from .published import published
from .summary import censored

VERDICTS = ("match", "within spread", "differs")
LOW, HIGH = 0.8, 1.25
SINGULAR = 1e14  # a condition number above this is rounding noise


def score(trials: pd.DataFrame, config: dict[str, Any]) -> list[dict[str, Any]]:
    """A row for each published iteration count that these trials cover."""
    cells = dict(iter(trials.loc[trials["status"] != "error"].groupby(["problem", "label"])))
    rows: Any = published(config, "iterations").to_dict("records")
    return [
        row
        | {
            "published": row["value"],
            **count_verdict(cells[key], row["value"], row["flag"] == "cap", config["statistic"]),
        }
        for row in rows
        if (key := (row["problem"], row["label"])) in cells
    ]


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
        return _verdict(LOW <= ours / value <= HIGH, values.min() <= value <= values.max())
    last_place = 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return _verdict(abs(ours - value) < 0.999 * last_place, False)  # the papers both round and truncate


def property_verdicts(properties: pd.DataFrame, config: dict[str, Any]) -> list[dict[str, Any]]:
    measured = {key: group["value"].to_numpy() for key, group in properties.groupby(["problem", "quantity"])}
    rows: Any = published(config, *properties["quantity"].unique()).to_dict("records")
    return [
        row | {"verdict": property_verdict(measured[key], row["printed"])}
        for row in rows
        if (key := (row["problem"], row["quantity"])) in measured
    ]


def _verdict(matches: Any, spans: Any) -> str:
    return VERDICTS[0 if matches else 1 if spans else 2]
