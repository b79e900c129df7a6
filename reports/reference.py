"""The reference run: writing one, and comparing a run with it."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ..conf.files import natural
from ..problems.errors import InputError
from . import outputs, scorecard
from .files import write_atomically
from .judging.verdicts import HIGH, LOW
from .results import Results
from .storage import read_parquet
from .tables.table import Table


def publish(runs: Sequence[Results], target: Path) -> int:
    """Copy the small, readable part of each built-in experiment that followed its protocol. Returns how many.

    Figures may be published alone. The scorecard speaks for all the tables in `target`, so they go together.
    """
    chosen = [run for run in scorecard.judged(runs) if run.experiment.is_built_in and not run.guests]
    tables = {run.name for run in scorecard.scored(chosen)}
    held = (path.parent.relative_to(target).as_posix() for path in target.glob("*/table*/summary.parquet"))
    if tables and (missing := sorted(set(held) - tables, key=natural)):
        raise InputError(
            f"the scorecard in {target} would lose {', '.join(missing)}; run them by their protocol "
            "(make tables), or publish to another folder"
        )
    for run in chosen:
        assert run.folder is not None
        outputs.complete(run, run.folder)
        for source, name in _kept(run).items():
            write_atomically(target / name, (run.folder / source).read_bytes())
    if tables:
        scorecard.write(chosen, target, suffixes=[".md"])
    return len(chosen)


def _kept(run: Results) -> dict[str, str]:
    """A run's files that go into the reference, and their names there."""
    kept = {f"{stem}.png": f"{stem.replace('figure', run.name)}.png" for stem in outputs.pictures(run.experiment)}
    if run.experiment.view.kind == "figure":
        return kept | {"figure.txt": f"{run.name}.txt"}
    return kept | {name: f"{run.name}/{name}" for name in ("summary.parquet", "table.md")}


def compare(runs: Sequence[Results], reference: Path) -> Table:
    if not (reference / "scorecard.parquet").exists():
        raise InputError(f"there is no reference run in {reference}; it is results/reference in the repository")
    rows = []
    for run in runs:
        path = reference / run.name / "summary.parquet"
        if not (run.follows_protocol and path.exists()):
            continue
        both = run.summary.merge(read_parquet(path), on=["problem", "label"], suffixes=("", "_reference"))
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
