"""Where a run's results and its finished trials go."""

import json
import re
from dataclasses import replace
from itertools import count
from pathlib import Path

from ..conf.settings import Experiment
from ..reports.terminal import notice
from .grid.cell import Cell
from .store import Store


def name_of(cells: list[Cell]) -> str:
    """For a run that is no experiment, such as skm+rp-share2b."""
    solvers = dict.fromkeys(cell.solver.name for cell in cells if cell.solver)
    problems = dict.fromkeys(cell.problem.label for cell in cells)
    name = re.sub(r"[^\w.+-]+", "_", f"{'+'.join(solvers)}-{'+'.join(problems)}")
    return name.encode()[:100].decode(errors="ignore")


def folder(experiment: Experiment) -> Path:
    own = _root(experiment) if experiment.out else _root(experiment) / experiment.paper / experiment.name
    return own / experiment.subfolder


def store(experiment: Experiment) -> Store:
    return Store(Path(experiment.store).expanduser() if experiment.store else _root(experiment) / ".trials")


def with_free_name(experiment: Experiment) -> Experiment:
    """Of two files of one name, the second gets NAME-2, and keeps it."""
    if experiment.out or experiment.file is None:
        return experiment
    renamed, numbers = experiment, count(2)
    while _holds_another(folder(renamed), experiment):
        renamed = replace(experiment, name=f"{experiment.name}-{next(numbers)}")
    if renamed is not experiment:
        notice(f"{folder(experiment)} holds the results of another file, so these go to {folder(renamed)}")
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
