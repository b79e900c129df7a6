"""Run an experiment, from its settings to its stored results."""

import os
import warnings
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from ..conf.settings import AD_HOC, Experiment
from ..problems.support.locks import locked
from ..reports import outputs
from ..reports.judging import published
from ..reports.results import Results
from ..reports.storage import save
from ..reports.terminal import notice
from . import collect, places, progress, provenance
from .grid.cell import Cell
from .grid.product import grid
from .plan import Plan, plan
from .settings.keywords import from_keywords


def run(experiment: str | os.PathLike[str] | Experiment | None = None, **settings: Any) -> Results:
    """Run a grid of solvers and problems, store it, and return what `kaczbench.reports.load` would.

    `experiment` is a built-in name such as "grabp/table1", or a YAML file. The keywords are the keys of such a
    file, and change it. In place of a name, a solver may be a `@method`, and a problem a `@generator`, a `System`
    or a matrix:

        run("grabp/table1", trials=3, solver=my_method)
        run(solvers=["rk", my_method], problems=[{"name": "gaussian", "n": [50, 100]}], trials=20)

    Trials that are stored already are not run again. Bad input raises `InputError` before any trial runs; a trial
    that fails has the status "error", and gives a warning.
    """
    if not isinstance(experiment, Experiment):
        results = run(from_keywords(experiment, settings))
        for message in results.failures():
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        return results

    cells = grid(experiment)
    if experiment.paper == AD_HOC:
        experiment = replace(experiment, name=places.name_of(cells), keep=experiment.keep or "solution")
    numbers = published.read(experiment)
    outputs.check(experiment, [(cell.solver.label, cell.solver.name) for cell in cells if cell.solver])
    work, store = plan(cells, experiment), places.store(experiment)
    if experiment.dry_run:
        progress.describe(work, store, experiment)
        return Results.of(_provenance(experiment, work), {})

    experiment = places.with_free_name(experiment)
    folder = places.folder(experiment)
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder / ".lock", lambda: notice(f"another run is writing to {folder}; waiting for it")):
        records = progress.records(work, store, experiment)
        rows = collect.rows(work.trials, records) | {"published": numbers}
        failures = collect.failed_properties(work.trials, records)
        results = Results.of(_provenance(experiment, work) | {"failures": failures}, rows, folder)
        save(results, folder)
        outputs.write(results, folder)
    return results


def _provenance(experiment: Experiment, work: Plan) -> dict[str, Any]:
    return {
        "command": experiment.command,
        "date": f"{datetime.now(UTC):%Y-%m-%d}",
        "jobs": work.jobs,
        "guests": _guests(work.cells),
        **provenance.environment(),
        "config": experiment.stored(),
    }


def _guests(cells: list[Cell]) -> list[str]:
    return sorted({part.label for cell in cells for part in (cell.problem, cell.solver) if part and part.guest})
