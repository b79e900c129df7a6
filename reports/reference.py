"""The reference run: writing one, and comparing a run with it."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ..problems.errors import InputError
from . import scorecard
from .files import write_atomically
from .formats import Table
from .published import natural
from .results import Results, read_parquet
from .verdicts import HIGH, LOW

KEPT = {
    "table": {"summary.parquet": "{}/summary.parquet", "table.md": "{}/table.md"},
    "figure": {"figure.png": "{}.png", "figure.txt": "{}.txt"},
    "leaderboard": {"summary.parquet": "{}/summary.parquet", "table.md": "{}/table.md", "figure.png": "{}.png"},
}


def publish(runs: Mapping[Path, Results], target: Path) -> int:
    """Copy the small, readable part of each built-in experiment that followed its protocol. Returns how many.

    Figures may be published alone. The scorecard speaks for all the tables in `target`, so they go together.
    """
    chosen = {
        folder: run
        for folder, run in runs.items()
        if run.follows_protocol and not run.guests and run.config["paper"] not in ("runs", "custom")
    }
    tables = scorecard.scored(list(chosen.values()))
    held = (path.parent.relative_to(target).as_posix() for path in target.glob("*/table*/summary.parquet"))
    if tables and (missing := sorted(set(held) - tables.keys(), key=natural)):
        raise InputError(
            f"the scorecard in {target} would lose {', '.join(missing)}; run them by their protocol "
            "(make tables), or publish to another folder"
        )
    for folder, run in chosen.items():
        for source, pattern in KEPT[run.config["view"]["kind"]].items():
            write_atomically(target / pattern.format(run.name), (folder / source).read_bytes())
    if tables:
        scorecard.write(list(tables.values()), target, suffixes=[".md"])
    return len(chosen)


def compare(runs: Mapping[Path, Results], reference: Path) -> Table:
    if not (reference / "scorecard.parquet").exists():
        raise InputError(f"there is no reference run in {reference}; it is results/reference in the repository")
    rows = []
    for run in runs.values():
        path = reference / run.name / "summary.parquet"
        if not (run.follows_protocol and path.exists()):
            continue
        both = run.summary.merge(read_parquet(path)[0], on=["problem", "label"], suffixes=("", "_reference"))
        if both.empty:
            continue
        counts, times = _ratios(both, "iterations_median", 1), np.nanmedian(_ratios(both, "cpu_median", 1e-9))
        close = (counts >= LOW) & (counts <= HIGH)
        rows.append([run.name, str(len(both)), str(np.sum(counts == 1)), str(close.sum()), f"{times:.2f}"])
    if not rows:
        raise InputError(f"no stored table at scale=paper is also in {reference}")
    header = ["table", "cells", "same IT", f"IT within [{LOW}, {HIGH}]", "CPU ratio"]
    note = (
        "Ratios are yours over the reference's. With the same seed and trials, counts differ only through rounding, "
        "or a leaderboard's time limit."
    )
    return Table("Your run beside the reference", header, [rows], [note])


def _ratios(both: pd.DataFrame, column: str, least: float) -> np.ndarray:
    return (both[column].clip(lower=least) / both[f"{column}_reference"].clip(lower=least)).to_numpy()
