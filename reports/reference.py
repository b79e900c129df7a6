"""The reference run: writing one, and comparing a run with it."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ..problems.errors import InputError
from . import scorecard
from .files import write_atomically
from .formats import Table
from .results import Results, read_parquet
from .verdicts import HIGH, LOW

KEPT = {
    "table": {"summary.parquet": "{}/summary.parquet", "table.md": "{}/table.md"},
    "figure": {"figure.png": "{}.png", "figure.txt": "{}.txt"},
    "leaderboard": {"summary.parquet": "{}/summary.parquet", "table.md": "{}/table.md", "figure.png": "{}.png"},
}


def publish(runs: Mapping[Path, Results], target: Path) -> int:
    """Copy the small, readable part of each built-in experiment that followed its protocol. Returns how many."""
    chosen = {
        f: r
        for f, r in runs.items()
        if r.follows_protocol and not r.guests and r.config["paper"] not in ("runs", "custom")
    }
    for folder, run in chosen.items():
        for source, pattern in KEPT[run.config["view"]["kind"]].items():
            write_atomically(target / pattern.format(run.name), (folder / source).read_bytes())
    scorecard.write(list(chosen.values()), target)
    for extra in (*target.glob("*.csv"), *target.glob("*.tex")):
        if extra.stem in ("scorecard", "claims"):
            extra.unlink()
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
        counts = (
            both["iterations_median"].clip(lower=1) / both["iterations_median_reference"].clip(lower=1)
        ).to_numpy()
        times = (both["cpu_median"].clip(lower=1e-9) / both["cpu_median_reference"].clip(lower=1e-9)).median()
        close = (counts >= LOW) & (counts <= HIGH)
        rows.append([run.name, str(len(both)), str(np.sum(counts == 1)), str(close.sum()), f"{times:.2f}"])
    if not rows:
        raise InputError(f"no stored table at scale=paper is also in {reference}")
    header = ["table", "cells", "same IT", f"IT within [{LOW}, {HIGH}]", "CPU ratio"]
    note = "Ratios are yours over the reference's. With the same seed and trials, counts differ only through rounding."
    return Table("Your run beside the reference", header, [rows], [note])
