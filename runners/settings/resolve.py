"""From settings to one checked `Experiment`."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ...conf.checking import build
from ...conf.files import CONF, in_one_line
from ...conf.papers import Paper
from ...conf.settings import CUSTOM, Experiment
from ...problems.support.errors import InputError
from .changes import apply
from .compose import composed, is_file
from .overrides import GROUPS, Setting

# Changing any of these departs from a paper's protocol.
PROTOCOL = ("stop", "solvers", "problems", "each_solver", "each_problem", "statistic")
QUICK_TRIALS = 2


def resolve(settings: Sequence[Setting], restore: Callable[[Any], Any] = lambda config: config) -> Experiment:
    """`restore` puts back the Python objects that Hydra cannot hold."""
    chosen = {s.key: str(s.value) for s in settings if s.key in GROUPS and s.value is not None}
    values = [s for s in settings if s.key not in GROUPS]
    try:
        config, planned_trials = _merged(chosen, values)
        given: Any = OmegaConf.to_container(config, resolve=True)
    except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
        raise InputError(f"bad config: {in_one_line(error)}") from None
    clock = given["clock"]
    given |= {"clock": clock or "own", "figure_clock": clock or "own", "planned_trials": planned_trials}
    if isinstance(given["problems"], list):
        given["problems"] = [{"name": entry} if isinstance(entry, str) else entry for entry in given["problems"]]
    experiment = build(Experiment, restore(given))
    if experiment.scale == "quick" and all(s.key != "trials" for s in values):
        experiment = replace(experiment, trials=min(experiment.trials, QUICK_TRIALS))
    if "experiment" not in chosen:
        return experiment
    experiment = _identified(experiment, chosen["experiment"])
    if experiment.about and not clock:
        experiment = replace(experiment, figure_clock=experiment.about.clock)
    return replace(experiment, changes=[str(s) for s in values if _departs(s, chosen)])


def _merged(chosen: dict[str, str], values: Sequence[Setting]) -> tuple[DictConfig, Any]:
    """The config, and the number of trials that it had before these values changed it."""
    config, unmerged = composed(chosen)
    for setting in unmerged:
        apply(config, setting)
    if next((s.value for s in reversed(values) if s.key == "scale"), config.scale) == "quick":
        config.merge_with(config.quick)
    planned_trials = config.trials
    for setting in values:
        apply(config, setting)
    return config, planned_trials if isinstance(planned_trials, int) and planned_trials > 0 else 1


def _identified(experiment: Experiment, option: str) -> Experiment:
    """With its name, and with what its folder's paper says of it. Our papers and a user's are alike in this."""
    file = Path(option).expanduser().resolve() if is_file(option) else CONF / "experiment" / f"{option}.yaml"
    experiment = replace(experiment, paper=CUSTOM, name=file.stem)
    if is_file(option):
        experiment = replace(experiment, file=_seen_from(Path(experiment.results).expanduser().resolve(), file))
    paper = Paper.of(file.parent)
    if paper is None:
        return experiment
    return replace(
        experiment,
        paper=file.parent.name,
        about=paper.heading(),
        published=experiment.published or paper.published,
        claims=experiment.claims + paper.claims_on(file.stem),
    )


def _seen_from(folder: Path, file: Path) -> str:
    """A path that stays the same when the whole project moves."""
    return os.path.relpath(file, folder) if file.drive == folder.drive else str(file)


def _departs(setting: Setting, chosen: dict[str, str]) -> bool:
    """Adding a solver or a problem leaves the other cells as they were, and so does dropping a row."""
    if setting.value is None and re.fullmatch(r"solvers\.\w+", setting.key):
        return False
    root = setting.key.partition(".")[0]
    return root in PROTOCOL or (root in ("solver", "problem") and root not in chosen)
