"""Get a plan's trials done, and say how far they are."""

import re

from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

from ..conf.checking import plain
from ..conf.settings import Experiment
from ..reports.terminal import console, notice, say
from .plan import Plan
from .store import Store
from .trial import Record
from .workers.execute import execute


def records(work: Plan, store: Store, experiment: Experiment) -> dict[str, Record]:
    """Every trial's record: from the store, or computed and stored at once."""
    trials = {trial.key: trial for trial in work.trials}
    if experiment.fresh:
        for key in trials:
            store.forget(key)
    found = {key: record for key in trials if (record := store.get(key))}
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

        execute(missing, work.jobs, plain(experiment.backend), finished)
    return found


def _bar() -> Progress:
    columns = (*Progress.get_default_columns(), "left", MofNCompleteColumn(), TimeElapsedColumn())
    return Progress(*columns, console=console(stderr=True), refresh_per_second=2, speed_estimate_period=3600)


def describe(work: Plan, store: Store, experiment: Experiment) -> None:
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
