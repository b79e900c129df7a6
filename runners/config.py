"""From the command line's settings to one resolved config."""

import re
from collections.abc import Sequence
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

import platformdirs
import yaml
from hydra import compose, initialize_config_module
from hydra.core.config_store import ConfigStore
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ..problems.errors import InputError, unknown
from ..problems.parameters import Count, Natural, Within, checked
from .overrides import CONF, Setting, config_files

Config = dict[str, Any]

GROUPS = ("solver", "problem", "experiment", "backend")
# Changing any of these departs from a paper's protocol.
PROTOCOL = ("stop", "solvers", "problems", "each_solver", "each_problem", "statistic")
TYPES = {
    "trials": Count,
    "seed": Natural,
    "jobs": Count | Literal[-1],
    "scale": Literal["paper", "quick"],
    "clock": Literal["own", "paper"],
    "statistic": Literal["median", "mean"],
    "fresh": bool,
    "dry_run": bool,
    "out": str | None,
    "results": str,
    "store": str | None,
    "title": str | None,
    "caption": str | None,
    "keep": Literal["solution", "iterates"] | None,
    "samples": Annotated[int, Within("[1, 200]")],
    "satisfied": bool,
}

OmegaConf.register_new_resolver("checkout", lambda: str(CONF.parent), replace=True)
OmegaConf.register_new_resolver("cache", lambda: platformdirs.user_cache_dir("kaczbench"), replace=True)


def resolve(settings: Sequence[Setting]) -> Config:
    chosen = {s.key: str(s.value) for s in settings if s.key in GROUPS and s.value is not None}
    values = [s for s in settings if s.key not in GROUPS]
    try:
        config = _compose(chosen)
        if next((s.value for s in reversed(values) if s.key == "scale"), config.scale) == "quick":
            config.merge_with(config.quick)
        planned_trials = config.trials
        for setting in values:
            _apply(config, setting)
        plain: Any = OmegaConf.to_container(config, resolve=True)
    except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
        raise InputError(f"bad config: {' '.join(str(error).split('full_key')[0].split())[:300]}") from None
    for key in ("solver", "problem", "solvers", "each_solver", "each_problem", "stop", "view", "backend", "data"):
        if not isinstance(plain[key], dict):
            raise InputError(f"{key} must hold keys and values, not {plain[key]!r}")
    for key in ("problems", "properties"):
        if not isinstance(plain[key], list):
            raise InputError(f"{key} must be a list, not {plain[key]!r}")
    for key, annotation in TYPES.items():
        plain[key] = checked(key, plain.get(key), annotation)
    if plain["scale"] == "quick" and all(s.key != "trials" for s in values):
        plain["trials"] = min(plain["trials"], 2)
    plain |= {"paper": "runs", "name": None, "changes": [], "planned_trials": planned_trials}
    if "experiment" in chosen:
        _identify(plain, chosen["experiment"])
        to_all = [group for group in ("solver", "problem") if group not in chosen]
        kept = [
            s for s in values if not (s.value is None and re.fullmatch(r"solvers\.\w+", s.key))
        ]  # not a dropped row
        plain["changes"] = [str(s) for s in kept if s.key.split(".")[0] in (*PROTOCOL, *to_all)]
    return plain


def _compose(chosen: dict[str, str]) -> DictConfig:
    """Compose the groups. Beside an experiment, a solver or a problem is only a name: it joins the grid."""
    overrides = []
    for group, name in chosen.items():
        files = config_files(group)
        if group == "experiment" and name.lower().endswith((".yaml", ".yml")):
            overrides.append(f"experiment={_register(name)}")
        elif group in ("experiment", "backend"):
            if name not in files:
                raise unknown(group, name, files)
            overrides.append(f"{group}={name}")
        elif "experiment" not in chosen and not name.endswith(".py"):
            overrides += [f"{group}={file}" for file in (name, name.partition("/")[0]) if file in files][:1]
    composed = _hydra.__wrapped__ if "experiment=from_file" in overrides else _hydra  # a user's file may change
    config = deepcopy(composed(*overrides))
    OmegaConf.set_struct(config, False)
    for group in chosen.keys() & {"solver", "problem"}:
        config[group].name = _literal(chosen[group])
    return config


@cache
def _hydra(*overrides: str) -> DictConfig:
    """Composing is slow, and the points of a sweep mostly share their groups."""
    with initialize_config_module("kaczbench.conf", version_base="1.3"):
        return compose("config", list(overrides))


def _register(path: str) -> str:
    """Make a YAML file from anywhere an option of the experiment group."""
    try:
        node = OmegaConf.load(Path(path).expanduser())
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None
    if not isinstance(node, DictConfig):
        raise InputError(f"{path} must hold keys and values, such as solvers: and problems:")
    known = {str(key) for key in OmegaConf.load(CONF / "config.yaml")}
    for key in {str(key) for key in node} - known:
        raise unknown(f"key in {path}", key, known)
    ConfigStore.instance().store("from_file", node, group="experiment", package="_global_")
    return "from_file"


def _apply(config: DictConfig, setting: Setting) -> None:
    """Like Hydra's ++key=value. Names of parameters are checked later, against their solver or problem."""
    root, _, rest = setting.key.partition(".")
    if root not in config:
        raise unknown("setting", root, [*map(str, config), *GROUPS])
    if root in ("backend", "data") and rest.partition(".")[0] not in config[root]:
        raise unknown("setting", setting.key, [f"{root}.{key}" for key in config[root]])
    if setting.delete:
        parent, _, key = setting.key.rpartition(".")
        node = OmegaConf.select(config, parent)
        if not parent or not isinstance(node, DictConfig) or key not in node:
            raise InputError(f"cannot delete {setting.key}")
        del node[key]
        return
    is_path = setting.key in ("problem.path", "problem.rhs") or setting.key.endswith(".label")
    OmegaConf.update(config, setting.key, _literal(setting.value) if is_path else setting.value)
    if root == "stop":  # the command line also outranks an entry's own rule
        for entry in (*config.problems, *config.solvers.values()):
            if isinstance(entry, DictConfig):
                entry.get("stop", {}).pop(rest, None)


def _literal(value: Any) -> Any:
    return value.replace("${", "\\${") if isinstance(value, str) else value


def _identify(config: Config, experiment: str) -> None:
    """Only a built-in experiment stands for a paper's table or figure."""
    if experiment in config_files("experiment"):
        config["paper"], config["name"] = experiment.split("/")
    else:
        config["paper"], config["name"] = "custom", Path(experiment).stem
