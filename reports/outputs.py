"""A run's tables and figures, as files beside its Parquet and in the terminal."""

from collections.abc import Collection, Sequence
from pathlib import Path

from ..conf.papers import Clock
from ..conf.settings import Experiment
from . import notes, quantities, terminal, views
from .files import write_atomically
from .results import Results
from .tables.layout import label_of
from .tables.table import SUFFIXES, Table, write_table

PICTURES = (".png", ".pdf")


def check(experiment: Experiment, solvers: Sequence[tuple[str, str]], metrics: Collection[str]) -> None:
    """Refuse, before any trial runs, a view or a claim that names other methods (label, solver) or other metrics."""
    quantities.check_view(experiment.view, metrics)
    quantities.check_claims(experiment, metrics)
    for name in filter(None, (experiment.view.speedup, experiment.view.versus)):
        label_of(name, experiment, solvers)


def tables(results: Results) -> dict[str, Table]:
    """By the stem of their files."""
    return views.tables(results, results._findings)


def pictures(experiment: Experiment) -> dict[str, Clock]:
    """The stem of each figure's files, and its clock. A paper's figure of time is drawn under ours as well."""
    view = experiment.view
    if not view.has_figure:
        return {}
    twice = experiment.has_two_clocks and any(axes.shows_time for axes in view.shown)
    return {"figure": experiment.figure_clock, "figure-own": "own"} if twice else {"figure": experiment.clock}


def write(results: Results, folder: Path) -> None:
    """Files that an earlier view left in the folder are removed, so that none is stale."""
    made, drawn = tables(results), pictures(results.experiment)
    stale = [f"{stem}{suffix}" for stem in {"table", "claims"} - made.keys() for suffix in SUFFIXES]
    stale += [f"{stem}{suffix}" for stem in {"figure", "figure-own"} - drawn.keys() for suffix in (*PICTURES, ".txt")]
    for name in [*stale, "solution.csv"]:
        (folder / name).unlink(missing_ok=True)
    for stem, table in made.items():
        write_table(table, folder / stem)
    if _has_one_solution(results):
        write_atomically(folder / "solution.csv", "".join(f"{x!r}\n" for x in results.solutions["x"][0].tolist()))
    for stem, clock in drawn.items():
        from .plots.figure import encoded  # matplotlib is slow to import

        timed = results.under(clock)
        figure = timed.figure(clock=clock)
        for suffix in PICTURES:
            write_atomically(folder / f"{stem}{suffix}", encoded(figure, suffix))
        lines = [notes.title(results), *notes.of_figure(timed)]
        write_atomically(folder / f"{stem}.txt", "\n".join([*lines, ""]))


def complete(results: Results, folder: Path) -> None:
    """Draw the pictures if any is missing."""
    if not all((folder / f"{stem}.png").exists() for stem in pictures(results.experiment)):
        write(results, folder)


def show(results: Results) -> None:
    if results.experiment.view.kind == "figure":
        terminal.say("\n".join(["", notes.title(results), *notes.of_figure(results)]))
    if results.trials.empty or set(results.trials["status"]) != {"error"}:
        for table in tables(results).values():
            terminal.show(table)
    if _has_one_solution(results):
        only = results.trials.iloc[0]
        terminal.say(f"Status: {only['status']} on the {only['m']} x {only['n']} system. x is in solution.csv.")
    terminal.say(f"Results are in {results.folder}")


def _has_one_solution(results: Results) -> bool:
    return len(results.summary) == len(results.solutions) == 1
