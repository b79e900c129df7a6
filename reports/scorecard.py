"""The verdicts of all stored tables, side by side."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ..problems.errors import InputError
from . import claims, formats
from .caveats import mixed_cpus
from .formats import Table
from .published import PAPERS, everything
from .rankings import CLOCKS, agreement
from .results import Results, frame, write_parquet
from .verdicts import VERDICTS, property_verdicts


def scored(runs: Sequence[Results]) -> dict[str, Results]:
    """The papers' tables that were run by their protocol, by name; of two runs of one, that with more trials."""
    tables = [run for run in runs if run.config["paper"] in PAPERS and run.config["name"].startswith("table")]
    return {run.name: run for run in sorted(tables, key=lambda run: len(run.trials)) if run.follows_protocol}


def cells(runs: Sequence[Results]) -> pd.DataFrame:
    return frame("scorecard", [row for run in _in_order(runs) for row in run.scorecard.to_dict("records")])  # pyright: ignore


def tables(runs: Sequence[Results]) -> list[Table]:
    by_name, numbers, groups, total = scored(runs), everything(), [], Counter()
    for paper in PAPERS:
        rows, subtotal = [], Counter()
        for name, printed in numbers.loc[numbers["paper"] == paper].groupby("table", sort=False):
            tally = Counter(published=int((printed["quantity"] == "iterations").sum()))
            if run := by_name.get(f"{paper}/{name}"):
                tally.update(_tally(run))
            rows.append([paper, str(name) if run else f"{name} (not run)", *_columns(tally)])
            subtotal.update(tally)
        groups.append(rows + [[paper, "all", *_columns(subtotal)]] * (len(rows) > 1))
        total.update(subtotal)
    notes = [
        "match: ours / published is in [0.8, 1.25]. within spread: the published count lies between our least and "
        "greatest. properties: sizes, norms and condition numbers that match. order: pairs of methods whose times we "
        "rank as the paper does, under each clock.",
        *mixed_cpus(cpu for run in by_name.values() for cpu in run.trials["host_cpu"].dropna()),
    ]
    if left_out := [
        run.name for run in runs if "/table" in run.name and run.name not in by_name and not run.follows_protocol
    ]:
        notes.append(f"Not scored, being at scale=quick or off the protocol: {', '.join(left_out)}.")
    header = ["paper", "table", "counts", *VERDICTS, "properties", "order, own", "order, paper"]
    scorecard = Table("Scorecard", header, [*groups, [["all", "all", *_columns(total)]]], notes, names=2)
    return [scorecard, claims.table(by_name)]


def write(runs: Sequence[Results], folder: Path, suffixes: Sequence[str] = formats.SUFFIXES) -> list[Table]:
    if (folder / "trials.parquet").exists():  # its own scorecard.parquet has the same name
        raise InputError(f"{folder} is a single run, whose verdicts are in its table; name the folder above it")
    made = tables(runs)
    for table, name in zip(made, ("scorecard", "claims"), strict=True):
        formats.write(table, folder / name, suffixes)
    origins = {run.name: {key: run.run[key] for key in ("command", "code", "cpu", "date")} for run in _in_order(runs)}
    write_parquet("scorecard", cells(runs), folder / "scorecard.parquet", origins)
    return made


def _in_order(runs: Sequence[Results]) -> list[Results]:
    by_name = scored(runs)
    names = dict.fromkeys(everything()["paper"] + "/" + everything()["table"])
    return [by_name[name] for name in names if name in by_name]


def _tally(run: Results) -> Counter[str]:
    tally = Counter(run.scorecard["verdict"])
    judged = [row["verdict"] for row in property_verdicts(run.properties, run.config)]
    tally.update(properties=len(judged), agreeing=judged.count("match"))
    for clock in CLOCKS:
        tally[clock], tally["pairs"] = agreement(run, clock)
    return tally


def _columns(tally: Counter[str]) -> list[str]:
    counts = [str(tally[key]) if tally["published"] else "" for key in ("published", *VERDICTS)]
    shares = [("agreeing", "properties"), *((clock, "pairs") for clock in CLOCKS)]
    return counts + [f"{tally[part]}/{tally[whole]}" if tally[whole] else "" for part, whole in shares]
