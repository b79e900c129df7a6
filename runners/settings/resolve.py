"""From settings to one checked `Experiment`: the defaults, then the files that Hydra composes, then each setting."""

import os
import re
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs
import yaml
from hydra import compose, initialize_config_module
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.utils import JobRuntime
from hydra.errors import HydraException
from hydra.version import VersionBase
from omegaconf import DictConfig, ListConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ...conf.checking import build, keys, listed, plain
from ...conf.files import CONF, built_in, in_one_line, read_yaml
from ...conf.papers import Paper
from ...conf.readings import within
from ...conf.settings import CUSTOM, Experiment, Settings
from ...problems.datasets.store import DataStore
from ...problems.support.errors import InputError, unknown
from ...problems.support.parameters import declared
from ...solvers import registry

GROUPS = ("solver", "problem", "experiment", "backend")
# Changing any of these departs from a paper's protocol.
PROTOCOL = ("stop", "budget", "solvers", "problems", "each_solver", "each_problem", "statistic", "fitted")
MAY_NAME_FILES = ("name", "solvers", "problems", "path", "rhs", "published", "metrics", "rule")
QUICK_TRIALS = 2
RESOLVERS = {"checkout": lambda: str(CONF.parent), "cache": lambda: platformdirs.user_cache_dir("kaczbench")}

_hydra_lock = threading.Lock()


@dataclass(frozen=True)
class Setting:
    key: str
    value: Any
    delete: bool = False

    def __str__(self) -> str:
        return f"~{self.key}" if self.delete else f"{self.key}={self.value}"


def literal(value: Any) -> Any:
    """Text in which OmegaConf sees no interpolation."""
    return re.sub(r"(?<!\\)\$\{", r"\\${", value) if isinstance(value, str) else value


def resolve(settings: Sequence[Setting], restore: Callable[[Any], Any] = lambda config: config) -> Experiment:
    """`restore` puts back the Python objects that Hydra cannot hold."""
    chosen = {s.key: str(s.value) for s in settings if s.key in GROUPS and s.value is not None}
    values = [s for s in settings if s.key not in GROUPS]
    try:
        with _hydra_lock, _own_hydra():
            config, planned_trials = _merged(chosen, values)
            given: Any = OmegaConf.to_container(config, resolve=True)
    except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
        raise InputError(f"bad config: {in_one_line(error)}") from None
    clock = given["clock"]
    given |= {"clock": clock or "own", "figure_clock": clock or "own", "planned_trials": planned_trials}
    if isinstance(given["problems"], list):
        given["problems"] = [{"name": entry} if isinstance(entry, str) else entry for entry in given["problems"]]
    if isinstance(given["budget"], dict | None):
        given["budget"] = {unit: amount for unit, amount in (given["budget"] or {}).items() if amount is not None}
    given["metrics"] = listed(given["metrics"])
    experiment = build(Experiment, restore(given))
    if experiment.scale == "quick" and all(s.key != "trials" for s in values):
        experiment = replace(experiment, trials=min(experiment.trials, QUICK_TRIALS))
    if "experiment" not in chosen:
        return replace(experiment, has_own_grid=experiment.scale == "paper")
    experiment = _identified(experiment, chosen["experiment"])
    if experiment.about and not clock:
        experiment = replace(experiment, figure_clock=experiment.about.clock)
    touched = {s.key.partition(".")[0] for s in settings} & {*PROTOCOL, "solver", "problem"}
    changes = [str(s) for s in values if _departs(s, chosen)]
    return replace(experiment, changes=changes, has_own_grid=not touched and experiment.scale == "paper")


def _merged(chosen: dict[str, str], values: Sequence[Setting]) -> tuple[DictConfig, Any]:
    """The config, and the number of trials that it had before these values changed it."""
    config, unmerged = _composed(chosen)
    for setting in unmerged:
        _apply(config, setting)
    if next((s.value for s in reversed(values) if s.key == "scale"), config.scale) == "quick":
        config.merge_with(config.quick)
    planned_trials = config.trials
    for setting in values:
        _apply(config, setting)
    return config, planned_trials if isinstance(planned_trials, int) and planned_trials > 0 else 1


def _identified(experiment: Experiment, option: str) -> Experiment:
    """With its name, and with what its folder's paper says of it. Our papers and a user's are alike in this."""
    file = Path(option).expanduser().resolve() if _is_file(option) else CONF / "experiment" / f"{option}.yaml"
    experiment = replace(experiment, paper=CUSTOM, name=file.stem)
    if _is_file(option):
        experiment = replace(experiment, file=_seen_from(Path(experiment.results).expanduser().resolve(), file))
    if paper := Paper.of(file.parent):
        experiment = replace(
            experiment,
            paper=file.parent.name,
            about=paper.heading(),
            published=experiment.published or paper.published,
            claims=experiment.claims + paper.claims_on(file.stem),
            fitted=paper.fitted + experiment.fitted,
            causes=paper.causes + experiment.causes,
        )
    return replace(experiment, fitted=_naming(file, experiment.fitted), causes=_naming(file, experiment.causes))


def _naming(file: Path, entries: list[Any]) -> list[Any]:
    """The changes or causes that name cells of this experiment. Every source must be a file beside it."""
    beside = {path.stem for path in file.parent.iterdir() if _is_file(path.name)} if entries else set()
    for entry in entries:
        for source in {name for selection in entry.named for name in listed(selection.source)} - beside:
            raise InputError(f"'{entry.text}': {unknown('experiment', source, beside)}")
    return [entry for entry in entries if within(entry.named, file.stem)]


def _seen_from(folder: Path, file: Path) -> str:
    """A path that stays the same when the whole project moves."""
    return os.path.relpath(file, folder) if file.drive == folder.drive else str(file)


def _departs(setting: Setting, chosen: dict[str, str]) -> bool:
    """Adding a solver or a problem leaves the other cells as they were, and so does dropping a row."""
    if setting.value is None and re.fullmatch(r"solvers\.\w+", setting.key):
        return False
    root = setting.key.partition(".")[0]
    return root in PROTOCOL or (root in ("solver", "problem") and root not in chosen)


# Composing the files.


@contextmanager
def _own_hydra() -> Iterator[None]:
    """Hydra's state is global, and the caller may be a Hydra application. Set that state aside, and put it back."""
    store, active, version, job = ConfigStore.instance(), GlobalHydra.instance(), VersionBase.instance(), JobRuntime()
    saved = store.repo, active.hydra, version.version_base, job.get("name")
    store.repo = {name: entry for name, entry in store.repo.items() if name in ("hydra", "_dummy_empty_config_.yaml")}
    active.clear()
    added = [name for name in RESOLVERS if not OmegaConf.has_resolver(name)]
    for name in added:
        OmegaConf.register_new_resolver(name, RESOLVERS[name])
    try:
        yield
    finally:
        store.repo, GlobalHydra.instance().hydra, version.version_base, job.conf.name = saved
        for name in added:
            OmegaConf.clear_resolver(name)


def _is_file(experiment: str) -> bool:
    return experiment.lower().endswith((".yaml", ".yml"))


def _composed(chosen: Mapping[str, str]) -> tuple[DictConfig, list[Setting]]:
    """The config of these groups' options, and the settings of a user's file that Hydra cannot merge."""
    overrides = [f"{group}={option}" for group in chosen if (option := _option(group, chosen))]
    if _is_file(chosen.get("experiment", "")):
        unmerged = _register(Path(chosen["experiment"]).expanduser(), "from_file")
        files = _hydra.__wrapped__(*overrides)  # not from the cache: the file may have changed
    else:
        unmerged, files = [], deepcopy(_hydra(*overrides))
    config: Any = OmegaConf.merge(_defaults(), files)
    OmegaConf.set_struct(config, False)
    for group in chosen.keys() & {"solver", "problem"}:
        config[group].name = literal(chosen[group])
    if "experiment" not in chosen and chosen.get("solver") in registry.names():
        parameters = declared(registry.find(chosen["solver"]).setup)
        config.solver.merge_with({key: parameter.default for key, parameter in parameters.items()})
    return config, unmerged


def _defaults() -> dict[str, Any]:
    data_store = DataStore()
    data = {"folders": [literal(str(folder)) for folder in data_store.folders], "urls": dict(data_store.urls)}
    return plain(Settings()) | {"data": data, "clock": None}  # None until it is given: see `figure_clock`


def _option(group: str, chosen: Mapping[str, str]) -> str | None:
    """The file of that group to compose. Beside an experiment, a solver or a problem is only a name."""
    name, files = chosen[group], built_in(group)
    if group == "experiment" and _is_file(name):
        return "from_file"
    if group in ("experiment", "backend"):
        if name not in files:
            raise unknown(group, name, files)
        return name
    if "experiment" in chosen or ".py" in name:
        return None
    return next((file for file in (name, name.partition("/")[0]) if file in files), None)


@cache
def _hydra(*overrides: str) -> DictConfig:
    """Composing is slow, and the points of a sweep mostly share their groups."""
    for name in registry.names():
        ConfigStore.instance().store(name, {"name": name}, group="solver")
    with initialize_config_module("kaczbench.conf", version_base="1.3"):
        return compose("config", list(overrides))


def _register(file: Path, option: str, seen: tuple[str, ...] = ()) -> list[Setting]:
    """Make a user's file an option of the experiment group, and so the files beside it that it builds on."""
    content = read_yaml(file)
    for key in content.keys() - {"defaults", *keys(Settings)}:
        raise unknown(f"key in {file}", key, keys(Settings))
    unmerged = []
    for parent in content.get("defaults") or []:
        if parent not in seen and (beside := file.parent / f"{parent}.yaml").is_file():
            unmerged += _register(beside, parent, (*seen, parent))
    content = _located(content, file.parent)
    if isinstance(content.get("solvers"), list):
        unmerged.append(Setting("solvers", content.pop("solvers")))
    ConfigStore.instance().store(option, content, group="experiment", package="_global_")
    return unmerged


def _located(value: Any, folder: Path, key: str = "") -> Any:
    """A file that an experiment names is in the working folder, as on the command line, or else beside it."""
    if isinstance(value, dict):
        return {inner: _located(item, folder, inner) for inner, item in value.items()}
    if isinstance(value, list):
        return [_located(item, folder, key) for item in value]
    if not isinstance(value, str) or key not in MAY_NAME_FILES:
        return value
    file = Path(value.partition(".py:")[0] + ".py" if ".py:" in value else value)
    here_first = key != "published" and file.exists()  # every paper's CSV may have the same name
    return str(folder / value) if file.suffix and not here_first and (folder / file).is_file() else value


# Applying one setting.


def _apply(config: DictConfig, setting: Setting) -> None:
    """Like Hydra's ++key=value. Deeper keys are checked later, against their type, solver or problem."""
    root, _, rest = setting.key.partition(".")
    if root not in config:
        raise unknown("setting", root, [*map(str, config), *GROUPS])
    if setting.delete:
        _delete(config, setting.key)
    elif setting.key == "solvers" and isinstance(setting.value, list):
        config.solvers = _rows(setting.value, config.solvers)
    elif setting.key == "metrics":  # they join the experiment's, which its view may show
        own = OmegaConf.to_container(config.metrics) if isinstance(config.metrics, ListConfig) else config.metrics
        config.metrics = listed(own) + listed(setting.value)
    elif setting.key == "budget":  # it replaces the experiment's, whatever the unit of that
        config.budget = setting.value
    else:
        is_text = setting.key in ("problem.path", "problem.rhs") or setting.key.endswith(".label")
        try:
            OmegaConf.update(config, setting.key, literal(setting.value) if is_text else setting.value)
        except (OmegaConfBaseException, TypeError, ValueError) as error:
            raise InputError(f"cannot set {setting}: {in_one_line(error)}") from None
    if root == "stop" and not setting.delete:
        _outrank_own_rules(config, rest)


def _delete(config: DictConfig, path: str) -> None:
    parent, _, key = path.rpartition(".")
    node = OmegaConf.select(config, parent)
    if not parent or not isinstance(node, DictConfig) or key not in node:
        raise InputError(f"cannot delete {path}")
    del node[key]


def _rows(entries: list[Any], inherited: Any) -> dict[str, Any]:
    """`solvers` as a list: these rows and no others. A row that the experiment has already keeps its settings."""
    rows = {}
    for entry in entries:
        if isinstance(entry, str):
            name, entry = entry, {"name": entry, **(inherited.get(entry) or {})}
        elif isinstance(entry, dict) and "name" in entry:
            name = str(entry["name"])
        else:
            raise InputError(f"each entry of the list solvers is a name, or has the key 'name'; not {entry!r}")
        rows[f"{name} {len(rows) + 1}" if name in rows else name] = entry
    return rows


def _outrank_own_rules(config: DictConfig, key: str) -> None:
    """A change to `stop` also holds for the entries that have a rule of their own."""
    if isinstance(config.problems, ListConfig) and isinstance(config.solvers, DictConfig):
        for entry in (*config.problems, *config.solvers.values()):
            if isinstance(entry, DictConfig) and isinstance(entry.get("stop"), DictConfig):
                entry.stop.pop(key, None)
