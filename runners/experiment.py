"""Run an experiment, from its settings to its stored results."""

import json
import re
from dataclasses import replace
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import Any

from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

from ..conf.settings import AD_HOC, Experiment
from ..problems.support.locks import locked
from ..reports import outputs
from ..reports.judging import published
from ..reports.results import Results
from ..reports.storage import save, under
from ..reports.terminal import console, notice, say
from . import collect, provenance
from .grid.cell import Cell
from .grid.metrics import metrics_of
from .grid.product import grid
from .plan import Plan, plan
from .store import Store, stale
from .trial import Record, Trial
from .workers.execute import execute


def run_experiment(experiment: Experiment) -> Results:
    if experiment.reading == "fitted" and not experiment.fitted_changes:
        notice(f"the fitted reading leaves {experiment.name or 'this run'} alone; the text's results count for both")
        experiment = replace(experiment, reading="text")
    cells = grid(experiment)
    if experiment.paper == AD_HOC:
        experiment = replace(experiment, name=_name_of(cells), keep=experiment.keep or "solution")
    metrics = _directions(cells)
    numbers = published.read(experiment, metrics)
    outputs.check(experiment, [(cell.solver.label, cell.solver.name) for cell in cells if cell.solver], metrics)
    work, store = plan(cells, experiment), _store(experiment)
    if experiment.dry_run:
        _describe(work, store, experiment)
        return Results.of(_provenance(experiment, work), {})

    experiment = _with_free_name(experiment)
    folder = _folder(experiment)
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder / ".lock", lambda: notice(f"another run is writing to {folder}; waiting for it")):
        records = _records(work, store, experiment)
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
        "own_code": _own_code(work.cells),
        "metrics": _directions(work.cells),
        **provenance.environment(),
        "config": experiment.stored(),
    }


def _directions(cells: list[Cell]) -> dict[str, bool]:
    """Whether more is better, by the name of each metric."""
    recorded = [metric for cell in cells for metric in cell.metrics] or metrics_of(())
    return {metric.name: metric.more_is_better for metric in recorded}


def _guests(cells: list[Cell]) -> list[str]:
    return sorted({part.label for cell in cells for part in (cell.problem, cell.solver) if part and part.guest})


def _own_code(cells: list[Cell]) -> list[str]:
    """The names of the user's methods and generators, which may be those of built-in ones."""
    return sorted({part.name for cell in cells for part in (cell.problem, cell.solver) if part and part.code})


def _records(work: Plan, store: Store, experiment: Experiment) -> dict[str, Record]:
    """Every trial's record: from the store, or computed and stored at once."""
    trials = {trial.key: trial for trial in work.trials}
    if experiment.fresh:
        for key in trials:
            store.forget(key)
    found = {key: record for key in trials if (record := store.get(key))}
    jobs = work.jobs if len(trials) > 1 else 1

    def repeated(repeats: list[Trial]) -> dict[str, Record]:
        records: dict[str, Record] = {}
        execute(repeats, jobs, experiment.backend, records.__setitem__)
        return records

    if changed := stale(list(trials.values()), found, repeated):
        notice(_stale_notice(changed))
    for trial in changed:
        store.forget(trial.key)
        del found[trial.key]
    missing = [trial for key, trial in trials.items() if key not in found]
    if found:
        notice(f"{len(found):,} of {len(trials):,} trials are already stored; fresh=true times them again")
    if not missing:
        return found
    if work.jobs < work.jobs_wanted:
        notice(f"jobs is lowered from {work.jobs_wanted} to {work.jobs} to fit in memory")
    with _bar() as bar:
        task = bar.add_task(re.sub(r"[^\w/+-]", "_", experiment.name, flags=re.ASCII)[:30], total=len(missing))

        def finished(key: str, record: Record) -> None:
            store.put(key, record)
            found[key] = record
            bar.advance(task)

        execute(missing, jobs, experiment.backend, finished)
    return found


def _stale_notice(trials: list[Trial]) -> str:
    cells = [trial.cell for trial in trials]
    names = [*dict.fromkeys(f"{c.solver.label if c.solver else 'properties'} on {c.problem.label}" for c in cells)]
    listed = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    return (
        f"the stored trials of {listed} do not repeat, and are run again: "
        "something that your code reads has changed, or it draws random numbers from elsewhere than rng"
    )


def _bar() -> Progress:
    columns = (*Progress.get_default_columns(), "left", MofNCompleteColumn(), TimeElapsedColumn())
    return Progress(*columns, console=console(stderr=True), refresh_per_second=2, speed_estimate_period=3600)


def _describe(work: Plan, store: Store, experiment: Experiment) -> None:
    """What dry_run prints."""
    labels: dict[str, list[str]] = {}
    for cell in work.cells:
        labels.setdefault(cell.problem.label, []).append(cell.solver.label if cell.solver else "(properties)")
    for problem, solvers in labels.items():
        say(f"{problem}: {', '.join(solvers)}")
    stored = 0 if experiment.fresh else sum(store.get(trial.key) is not None for trial in work.trials)
    say(
        f"{len(work.cells):,} cells x {experiment.trials} = {len(work.trials):,} trials, of which {stored:,} are stored"
    )
    gigabytes = work.worker_bytes / 1e9
    say(f"memory needed: about {gigabytes:.1f} GB a job, {work.jobs * gigabytes:.1f} GB for jobs={work.jobs}")


# Where results and finished trials go.


def _name_of(cells: list[Cell]) -> str:
    """For a run that is no experiment, such as skm+rp-share2b."""
    solvers = dict.fromkeys(cell.solver.name for cell in cells if cell.solver)
    problems = dict.fromkeys(cell.problem.label for cell in cells)
    name = re.sub(r"[^\w.+-]+", "_", f"{'+'.join(solvers)}-{'+'.join(problems)}")
    return name.encode()[:100].decode(errors="ignore")


def _folder(experiment: Experiment) -> Path:
    if experiment.out and not experiment.subfolder:
        return _root(experiment)
    root = under(_root(experiment), experiment.reading)
    return (root if experiment.out else root / experiment.paper / experiment.name) / experiment.subfolder


def _store(experiment: Experiment) -> Store:
    return Store(Path(experiment.store).expanduser() if experiment.store else _root(experiment) / ".trials")


def _with_free_name(experiment: Experiment) -> Experiment:
    """Of two files of one name, the second gets NAME-2, and keeps it."""
    if experiment.out or experiment.file is None:
        return experiment
    renamed, numbers = experiment, count(2)
    while _holds_another(_folder(renamed), experiment):
        renamed = replace(experiment, name=f"{experiment.name}-{next(numbers)}")
    if renamed is not experiment:
        notice(f"{_folder(experiment)} holds the results of another file, so these go to {_folder(renamed)}")
    return renamed


def _root(experiment: Experiment) -> Path:
    return Path(experiment.out or experiment.results).expanduser()


def _holds_another(place: Path, experiment: Experiment) -> bool:
    try:
        run = json.loads((place / "run.json").read_bytes())
    except (OSError, ValueError):
        return False
    if "file" in run["config"]:
        return run["config"]["file"] != experiment.file
    # Format 1 names its file only in its command, as seen from where that ran.
    named = re.search(r"experiment=(.+?\.ya?ml)", run["command"], re.IGNORECASE)
    ours = (_root(experiment).resolve() / str(experiment.file)).resolve()
    return not named or Path(named[1]).expanduser().resolve() != ours
