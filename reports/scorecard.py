"""The verdicts of all stored runs, side by side."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from ..conf.files import natural
from ..problems.support.errors import InputError
from .judging import claims, published
from .judging.rankings import CLOCKS, agreement
from .judging.verdicts import VERDICTS, property_verdicts
from .notes import mixed_cpus
from .results import Results
from .schema import frame
from .storage import write_parquet
from .tables.claims import table as claims_table
from .tables.table import SUFFIXES, Table, write_table

NOTE = (
    "match: ours / published is in [0.8, 1.25]. within spread: the published count lies between our least and "
    "greatest. properties: sizes, norms and condition numbers that match. order: pairs of methods whose times we "
    "rank as the paper does, under each clock."
)


def judged(runs: Sequence[Results]) -> list[Results]:
    """The runs that kept to their protocol, paper by paper. Of two runs of one experiment, that with more trials."""
    kept = [
        run for run in sorted(runs, key=lambda run: len(run.trials)) if run.follows_protocol and run.reading == "text"
    ]
    best = {(run.name, run.experiment.file): run for run in kept}
    return sorted(best.values(), key=lambda run: (not _total(run), _total(run), *order(run)))


def order(run: Results) -> tuple[str, bool, str]:
    return run.experiment.paper, run.experiment.view.kind == "figure", natural(run.experiment.name)


def scored(runs: Sequence[Results]) -> list[Results]:
    return [run for run in judged(runs) if not run.published.empty]


def tables(runs: Sequence[Results]) -> list[Table]:
    return [_scorecard(runs), claims_table(claims.of_runs(judged(runs)))]


def write(runs: Sequence[Results], folder: Path, suffixes: Sequence[str] = SUFFIXES) -> list[Table]:
    if (folder / "trials.parquet").exists():  # its own scorecard.parquet has the same name
        raise InputError(f"{folder} is a single run, whose verdicts are in its table; name the folder above it")
    found = claims.of_runs(judged(runs))
    made = {"scorecard": _scorecard(runs), "claims": claims_table(found)}
    for name, table in made.items():
        write_table(table, folder / name, suffixes)
    origins = {run.name: {key: run.run[key] for key in ("command", "code", "cpu", "date")} for run in judged(runs)}
    cells = frame("scorecard", [row for run in scored(runs) for row in run.scorecard.to_dict("records")])
    write_parquet("scorecard", cells, folder / "scorecard.parquet", origins)
    write_parquet("claims", claims.as_frame(found), folder / "claims.parquet", origins)
    return list(made.values())


def _scorecard(runs: Sequence[Results]) -> Table:
    groups = []
    for total, together in groupby(scored(runs), _total):
        subtotals = []
        for paper, own in groupby(together, lambda run: run.experiment.paper):
            tallies = [(run.experiment.name, _tally(run)) for run in own]
            subtotals.append(sum((tally for _, tally in tallies), Counter()))
            if len(tallies) > 1:
                tallies.append(("all", subtotals[-1]))
            groups.append([[paper, name, *_columns(tally)] for name, tally in tallies])
        if total and len(subtotals) > 1:
            groups.append([[total, "all", *_columns(sum(subtotals, Counter()))]])
    notes = [NOTE, *mixed_cpus(cpu for run in scored(runs) for cpu in run.trials["host_cpu"].dropna())]
    names = {run.name for run in judged(runs)}
    if left_out := [run.name for run in runs if run.name not in names and (run.experiment.about or len(run.published))]:
        notes.append(f"Not scored, being at scale=quick or off the protocol: {', '.join(left_out)}.")
    header = ["paper", "table", "counts", *VERDICTS, "properties", "order, own", "order, paper"]
    return Table("Scorecard", header, groups, notes, names=2)


def _total(run: Results) -> str:
    return (run.experiment.about and run.experiment.about.total) or ""


def _tally(run: Results) -> Counter[str]:
    tally = Counter(run.scorecard["verdict"])
    described = [row["verdict"] for row in property_verdicts(run.properties, run.published)]
    tally.update(properties=len(described), agreeing=described.count("match"))
    tally["published"] = len(published.of(run.published, "iterations"))
    for clock in CLOCKS:
        tally[clock], tally["pairs"] = agreement(run, clock)
    return tally


def _columns(tally: Counter[str]) -> list[str]:
    counts = [str(tally[key]) if tally["published"] else "" for key in ("published", *VERDICTS)]
    shares = [("agreeing", "properties"), *((clock, "pairs") for clock in CLOCKS)]
    return counts + [f"{tally[part]}/{tally[whole]}" if tally[whole] else "" for part, whole in shares]
