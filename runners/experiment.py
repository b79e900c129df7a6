"""Run one experiment from its config to its stored results."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout
from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

from ..reports import outputs
from ..reports.results import Results, save
from ..reports.terminal import console, notice
from . import collect, grid, provenance
from .cell import Cell, distinct
from .config import Config
from .execute import execute
from .plan import Plan, plan
from .store import Store
from .trial import Record


def run(configs: Sequence[Config], command: str, subfolder: str = "") -> list[str]:
    """Run the union of the configs' grids, and show it. Returns the messages of trials that failed."""
    config = dict(configs[0])
    outputs.check(config["view"])
    cells = [] if outputs.needs_no_trials(config) else distinct([c for each in configs for c in grid.cells(each)])
    if config["name"] is None:
        config |= {"name": _name(cells), "keep": config["keep"] or "solution"}
    work = plan(cells, config)
    root = Path(config["out"] or config["results"]).expanduser()
    folder = (root if config["out"] else root / config["paper"] / config["name"]) / subfolder
    store = Store(Path(config["store"]).expanduser() if config["store"] else root / ".trials")
    if config["dry_run"]:
        _describe(work, store, config)
        return []

    with _locked(folder):
        records = _records(work, store, config)
        run_info = {"command": command, "date": f"{datetime.now(UTC):%Y-%m-%d}", "jobs": work.jobs}
        run_info["guests"] = sorted(
            {part.label for c in cells for part in (c.problem, c.solver) if part and part.guest}
        )
        run_info |= provenance.environment() | {"config": {k: v for k, v in config.items() if k != "data"}}
        results = Results.of(run_info, collect.rows(work.trials, records, config["clock"]))
        save(results, folder)
        outputs.write(results, folder)
    outputs.show(results, folder)
    return _failures(work, records)


def _name(cells: list[Cell]) -> str:
    """For a run that is no experiment, such as skm+rp-share2b."""
    solvers = dict.fromkeys(cell.solver.name for cell in cells if cell.solver)
    problems = dict.fromkeys(cell.problem.label for cell in cells)
    return re.sub(r"[^\w.+-]+", "_", f"{'+'.join(solvers)}-{'+'.join(problems)}")[:100]


def _failures(work: Plan, records: dict[str, Record]) -> list[str]:
    """Each message once, with one cell in which it arose."""
    places = {}
    for trial in work.trials:
        record, cell = records[trial.key], trial.cell
        if record["status"] == "error":
            places[record["message"]] = f"{cell.solver.label if cell.solver else 'properties'} on {cell.problem.label}"
    return [f"{place}: {message}" for message, place in places.items()]


def _records(work: Plan, store: Store, config: Config) -> dict[str, Record]:
    """Every trial's record: from the store, or computed and stored at once."""
    trials = {trial.key: trial for trial in work.trials}
    if config["fresh"]:
        for key in trials:
            store.forget(key)
    records = {key: record for key in trials if (record := store.get(key))}
    missing = [trial for key, trial in trials.items() if key not in records]
    if records:
        notice(f"{len(records):,} of {len(trials):,} trials are already stored; fresh=true times them again")
    if not missing:
        return records
    if work.jobs < work.jobs_wanted:
        notice(f"jobs is lowered from {work.jobs_wanted} to {work.jobs} to fit in memory")
    columns = (*Progress.get_default_columns(), "left", MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console(stderr=True), refresh_per_second=2, speed_estimate_period=3600) as bar:
        task = bar.add_task(re.sub(r"[^\w/+-]", "_", config["name"])[:30], total=len(missing))

        def finished(key: str, record: Record) -> None:
            store.put(key, record)
            records[key] = record
            bar.advance(task)

        execute(missing, work.jobs, config["backend"], finished)
    return records


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """One run at a time in a folder. The system releases the lock however its holder ends."""
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / ".lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        notice(f"another run is writing to {folder}; waiting for it")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _describe(work: Plan, store: Store, config: Config) -> None:
    labels: dict[str, list[str]] = {}
    for cell in work.cells:
        labels.setdefault(cell.problem.label, []).append(cell.solver.label if cell.solver else "(properties)")
    for problem, solvers in labels.items():
        print(f"{problem}: {', '.join(solvers)}")
    stored = 0 if config["fresh"] else sum(store.get(trial.key) is not None for trial in work.trials)
    print(
        f"{len(work.cells):,} cells x {config['trials']} = {len(work.trials):,} trials, of which {stored:,} are stored"
    )
    gigabytes = work.worker_bytes / 1e9
    print(f"memory needed: about {gigabytes:.1f} GB a job, {work.jobs * gigabytes:.1f} GB for jobs={work.jobs}")
