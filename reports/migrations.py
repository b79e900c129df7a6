"""Results of earlier format versions, brought up to date as they are opened. The files stay as they are.

Version 2 knew no readings. Its config lacks their keys, and so opens as the text reading, with no causes. Nor did
it know budgets, or any metrics but three.
"""

import re
from dataclasses import replace
from typing import Any

import pandas as pd

from ..conf.checking import build, keys
from ..conf.files import CONF
from ..conf.papers import Paper
from ..conf.settings import Experiment
from ..conf.views import View
from ..problems.support.errors import InputError
from .judging import published
from .schema import FIRST_METRICS, frame, schema
from .summary import summarise

Frames = dict[str, pd.DataFrame]

OWN_COUNTS = ("lsqr", "highs_ipm", "highs_simplex", "highs_pdlp")  # in version 1, these counts were the library's


def from_version_1(run: dict[str, Any], frames: Frames) -> tuple[dict[str, Any], Frames]:
    """Version 1 counted no passes, and left its paper's numbers and claims in the package."""
    config = run["config"] | {"view": _usable(run["config"]["view"])}
    experiment = build(Experiment, {key: value for key, value in config.items() if key in keys(Experiment)})
    experiment = replace(experiment, figure_clock=experiment.clock)
    if paper := Paper.of(CONF / "experiment" / experiment.paper):
        claims = paper.claims_on(experiment.name)
        experiment = replace(experiment, about=paper.heading(), published=paper.published, claims=claims)
        if not re.search(r"\bclock=", run["command"]):
            experiment = replace(experiment, figure_clock=paper.clock)

    frames = dict(frames)
    for name in ("trials", "summary"):
        frames[name]["exact"] = ~frames[name]["solver"].isin(OWN_COUNTS)
        frames[name]["max_seconds"] = _budget(experiment)
    numbers = frame("published", published.read(experiment))
    frames["published"] = published.matched(numbers, frames["trials"], frames["properties"])
    return run | {"config": experiment.stored()}, frames


def with_metrics(run: dict[str, Any], frames: Frames) -> tuple[dict[str, Any], Frames]:
    """Every stored column stays as it is. What the summary lacks is computed from the trials, and all else is null."""
    metrics = ({"satisfied": True} if run["config"].get("satisfied") else {}) | FIRST_METRICS
    whole = {name: data.reindex(columns=schema(name, metrics).names) for name, data in frames.items()}
    whole["trials"]["warnings"], whole["solutions"]["image_shape"] = "", None
    if "satisfied" in metrics:
        key = ["problem", "label", "trial"]
        last = frames["curves"].drop_duplicates(key, keep="last")
        whole["trials"]["satisfied"] = frames["trials"][key].merge(last, how="left", on=key)["satisfied"].to_numpy()
    summary = summarise(whole["trials"], metrics)
    whole["summary"] = whole["summary"].assign(**{c: summary[c] for c in summary if c not in frames["summary"]})
    return run | {"metrics": metrics}, whole


def _budget(experiment: Experiment) -> float:
    seconds = experiment.stop.get("max_seconds")
    return float(seconds) if isinstance(seconds, int | float) else float("nan")


def _usable(view: dict[str, Any]) -> dict[str, Any]:
    """Version 1 stored any key of a view, and ignored those that it did not know."""
    kept = {"kind": view["kind"]}
    for key in ("transpose", "columns", "names", "panels"):
        if key in view and not (key == "panels" and view["kind"] == "table"):
            try:
                build(View, {key: view[key]})
            except InputError:
                continue
            kept[key] = view[key]
    return kept
