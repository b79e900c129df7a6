"""The reference run: writing one, and comparing a run with it."""

import io
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from PIL import Image

from ..conf.files import natural
from ..problems.support.errors import InputError
from . import outputs, scorecard
from .files import write_atomically
from .judging.readings import Readings
from .judging.verdicts import HIGH, LOW
from .notes import mark
from .results import Results
from .storage import TRIALS, folders, load, read_parquet, save, under
from .tables.table import Table
from .theory.findings import FILE, Findings


def publish(runs: Sequence[Results], target: Path) -> int:
    """Store each built-in experiment that followed its protocol, with the data behind it. Returns how many.

    The reference is a tree of results like any other, so it can be published in parts, and its scorecard is that of
    all that it holds. An older one kept only summaries, which must all be replaced before the scorecard can be.
    """
    chosen = [run for run in Readings(runs).runs if run.experiment.is_built_in and not run.guests]
    summaries = [path for path in target.glob("*/table*/summary.parquet") if not path.with_name(TRIALS).exists()]
    names = {run.name for run in chosen if run.reading == "text"}
    missing = {path.parent.relative_to(target).as_posix() for path in summaries} - names
    if missing and any(len(run.published) for run in chosen):
        raise InputError(
            f"the scorecard in {target} would lose {', '.join(sorted(missing, key=natural))}; run them by their "
            "protocol (make tables), or publish to another folder"
        )
    for run in chosen:
        _store(run, under(target, run.reading) / run.name)
    if chosen and not missing:
        scorecard.write([load(folder) for folder in folders(target)], target, suffixes=[".md"])
    return len(chosen)


def _store(run: Results, place: Path) -> None:
    """To keep the repository small: only the curves that are needed, to seven digits, and pictures in 256 colours."""
    assert run.folder is not None
    experiment = run.experiment
    plots = {axes.plot for axes in experiment.view.shown} if experiment.view.has_figure else set()
    needs_curves = plots & {"curves", "plane"} or any(claim.until for claim in experiment.claims)
    save(replace(run, curves=_to_seven_digits(run.curves) if needs_curves else run.curves.iloc[:0]), place)
    outputs.complete(run, run.folder)
    if experiment.view.kind != "figure":
        write_atomically(place / "table.md", run.table().markdown)
    for stem in outputs.pictures(experiment):
        write_atomically(place / f"{stem}.png", _in_256_colours((run.folder / f"{stem}.png").read_bytes()))
    for suffix in (".png", ".txt"):  # an older reference kept them beside the folder
        place.with_name(place.name + suffix).unlink(missing_ok=True)


def publish_bounds(study: Findings, place: Path) -> None:
    write_atomically(place / FILE, (study.folder / FILE).read_bytes())
    write_atomically(place / "table.md", study.table().markdown)
    write_atomically(place / "figure.png", _in_256_colours(study.picture()))


def _to_seven_digits(curves: pd.DataFrame) -> pd.DataFrame:
    """Single precision's digits with double precision's range, which a diverging run needs. The rest compresses."""
    parts = {name: np.frexp(curves[name].to_numpy()) for name in ("cpu_seconds", "passes", "error", "truth_error")}
    return curves.assign(**{name: np.ldexp(m.astype(np.float32).astype(float), e) for name, (m, e) in parts.items()})


def _in_256_colours(png: bytes) -> bytes:
    small = io.BytesIO()
    with Image.open(io.BytesIO(png)) as picture:
        picture.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE).save(small, "png", optimize=True)
    return small.getvalue()


def compare(runs: Sequence[Results], reference: Path) -> Table:
    if not (reference / "scorecard.parquet").exists():
        raise InputError(f"there is no reference run in {reference}; it is results/reference in the repository")
    rows = []
    for run in runs:
        path = under(reference, run.reading) / run.name / "summary.parquet"
        if not (run.follows_protocol and path.exists()):
            continue
        both = run.summary.merge(read_parquet(path), on=["problem", "label"], suffixes=("", "_reference"))
        if both.empty:
            continue
        counts, times = _ratios(both, "iterations_median", 1), np.nanmedian(_ratios(both, "cpu_median", 1e-9))
        close = (counts >= LOW) & (counts <= HIGH)
        rows.append([run.name + mark(run), str(len(both)), str(np.sum(counts == 1)), str(close.sum()), f"{times:.2f}"])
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
