"""The verdicts of all stored runs under both readings: counts, the causes of those that differ, and claims."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from ..conf.readings import READINGS, Reading
from ..problems.support.errors import InputError
from . import glance
from .files import write_atomically
from .judging import claims, published
from .judging.rankings import CLOCKS, agreement
from .judging.readings import Difference, Readings, differences, either, in_words, total
from .judging.verdicts import VERDICTS, metric_verdicts, property_verdicts
from .notes import FITTED, mark, mixed_cpus, sentence, short_list
from .results import Results
from .schema import frame
from .storage import under, write_parquet
from .tables.claims import table as claims_table
from .tables.table import SUFFIXES, UNEXPLAINED, Table, write_table

NOTE = (
    "match: ours / published is in [0.8, 1.25]. within spread: the published count lies between our least and "
    "greatest. properties: sizes, norms, condition numbers and metrics that match. order: pairs of methods whose "
    "times we rank as the paper does, under each clock."
)
ORDERS = [f"order, {clock}" for clock in CLOCKS]
PICTURE = "scorecard.png"

Tally = Counter[tuple[Reading, str]]


def tables(runs: Sequence[Results], readings: Readings[Results]) -> dict[str, Table]:
    """By the stem of their files."""
    return {
        "scorecard": _scorecard(runs, readings),
        "causes": _causes(readings),
        "claims": claims_table(readings.side_by_side),
    }


def write(runs: Sequence[Results], folder: Path, suffixes: Sequence[str] = SUFFIXES) -> list[Table]:
    if (folder / "trials.parquet").exists():  # its own scorecard.parquet has the same name
        raise InputError(f"{folder} is a single run, whose verdicts are in its table; name the folder above it")
    readings = Readings(runs)
    made = tables(runs, readings)
    for name, table in made.items():
        write_table(table, folder / name, suffixes)
    for reading in READINGS:
        _write_verdicts(readings, reading, under(folder, reading))
    if picture := next(glance.pictures(readings), None):
        write_atomically(folder / PICTURE, picture)
    else:
        (folder / PICTURE).unlink(missing_ok=True)
    return [table for name, table in made.items() if table.rows or name != "causes"]


def _write_verdicts(readings: Readings[Results], reading: Reading, folder: Path) -> None:
    runs = readings.under(reading)
    keys = ("command", "code", "cpu", "date")
    origins = {run.name: {key: run.run[key] for key in keys} | {"reading": run.reading} for run in runs}
    cells = frame("scorecard", [row for run in runs for row in run.scorecard.to_dict("records")])
    for name, data in (("scorecard", cells), ("claims", claims.as_frame(readings.findings[reading]))):
        if reading in readings.shown:
            write_parquet(name, data, folder / f"{name}.parquet", origins)
        else:
            (folder / f"{name}.parquet").unlink(missing_ok=True)


def _scorecard(runs: Sequence[Results], readings: Readings[Results]) -> Table:
    scored = [own for own in readings.experiments if not either(own).published.empty]
    groups = []
    for name, together in groupby(scored, lambda own: total(either(own))):
        subtotals = []
        for paper, experiments in groupby(together, lambda own: either(own).experiment.paper):
            tallies = [(either(own).experiment.name, _tally(own)) for own in experiments]
            subtotals.append(sum((tally for _, tally in tallies), Counter()))
            if len(tallies) > 1:
                tallies.append(("all", subtotals[-1]))
            groups.append([[paper, table, *_columns(tally, readings.shown)] for table, tally in tallies])
        if name and len(subtotals) > 1:
            groups.append([[name, "all", *_columns(sum(subtotals, Counter()), readings.shown)]])
    header = ["paper", "table", "counts", *VERDICTS, "properties", *ORDERS]
    if "fitted" in readings.shown:
        header += [f"fitted: {name}" for name in ("counts", *VERDICTS, *ORDERS)]
    # Times are ranked within a table, so only a table that mixes CPUs is at fault.
    mixed = {line for own in scored for run in own.values() for line in mixed_cpus(run.trials["host_cpu"].dropna())}
    return Table("Scorecard", header, groups, [NOTE, *sorted(mixed), *_on_runs(runs, readings)], names=2)


def _on_runs(runs: Sequence[Results], readings: Readings[Results]) -> Iterator[str]:
    if "fitted" in readings.shown:
        yield f"{FITTED} Where it changes nothing, the text's results count for both."
        for reading in READINGS:
            if names := [run.name for run in readings.lacking(reading)]:
                yield f"Not run with reading={reading}, and so not in its totals: {short_list(names)}."
    names = {run.name + mark(run) for run in readings.runs}
    of_papers = [run.name + mark(run) for run in runs if run.experiment.about or len(run.published)]
    if left_out := [name for name in of_papers if name not in names]:
        yield f"Not scored, being at scale=quick or off the protocol: {', '.join(left_out)}."


def _tally(own: dict[Reading, Results]) -> Tally:
    counted = {run.reading: _counted(run) for reading, run in own.items() if reading == run.reading}
    return Counter({(reading, key): n for reading, run in own.items() for key, n in counted[run.reading].items()})


def _counted(run: Results) -> Counter[str]:
    counts = Counter(run.scorecard["verdict"])
    described = [row["verdict"] for row in property_verdicts(run.properties, run.published) + metric_verdicts(run)]
    counts.update(properties=len(described), agreeing=described.count("match"))
    counts["published"] = len(published.of(run.published, "iterations"))
    for clock in CLOCKS:
        counts[clock], counts["pairs"] = agreement(run, clock)
    return counts


def _columns(tally: Tally, shown: Sequence[Reading]) -> list[str]:
    columns = []
    for reading in shown:
        columns += [str(tally[reading, key]) if tally[reading, "published"] else "" for key in ("published", *VERDICTS)]
        shares = [("agreeing", "properties")] * (reading == "text") + [(clock, "pairs") for clock in CLOCKS]
        columns += [f"{tally[reading, k]}/{tally[reading, n]}" if tally[reading, n] else "" for k, n in shares]
    return columns


def _causes(readings: Readings[Results]) -> Table:
    """A row for the counts of a table that differ for one cause."""
    groups = []
    for paper, experiments in groupby(readings.experiments, lambda own: either(own).experiment.paper):
        rows = [[paper, *row] for own in experiments for row in _explained(own)]
        groups += [rows] if rows else []
    header = ["paper", "table", "reading", "cells that differ", "cause", "how it was tested", "cells"]
    return Table("Causes", header, groups, names=6, label="tab:causes")


def _explained(own: dict[Reading, Results]) -> list[list[str]]:
    rows: dict[tuple[str, ...], str] = {}  # and the readings under which they hold
    for reading, run in own.items():
        for (cause, test), cells in _by_cause(run, own.get("fitted")).items():
            row = in_words(cells), cause, test, str(len(cells))
            rows[row] = "both" if row in rows else reading
    return [[either(own).experiment.name, reading, *row] for row, reading in rows.items()]


def _by_cause(run: Results, fitted: Results | None) -> dict[tuple[str, str], list[Difference]]:
    """By the cause and its test."""
    changes = " ".join(sentence(change.text) for change in (fitted or run).experiment.fitted_changes)
    found: dict[tuple[str, str], list[Difference]] = {}
    for cell in differences(run, fitted):
        if cell.causes:
            key = " ".join(sentence(c.text) for c in cell.causes), " ".join(sentence(c.test) for c in cell.causes)
        elif cell.mended:
            key = f"Fitted: {changes}", "They agree under the fitted reading."
        else:
            key = UNEXPLAINED, "reading=fitted changes this table, but was not run." if changes and not fitted else ""
        found.setdefault(key, []).append(cell)
    return found
