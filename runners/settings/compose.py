"""Hydra's part: the defaults, and over them the files that the chosen groups name."""

from collections.abc import Mapping
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs
from hydra import compose, initialize_config_module
from hydra.core.config_store import ConfigStore
from omegaconf import DictConfig, OmegaConf

from ...conf.checking import keys, plain
from ...conf.files import CONF, built_in, read_yaml
from ...conf.settings import Settings
from ...problems.datasets.shelf import Shelf
from ...problems.support.errors import unknown
from ...problems.support.parameters import declared
from ...solvers import registry
from .overrides import Setting, literal

OmegaConf.register_new_resolver("checkout", lambda: str(CONF.parent), replace=True)
OmegaConf.register_new_resolver("cache", lambda: platformdirs.user_cache_dir("kaczbench"), replace=True)


def is_file(experiment: str) -> bool:
    return experiment.lower().endswith((".yaml", ".yml"))


def composed(chosen: Mapping[str, str]) -> tuple[DictConfig, list[Setting]]:
    """The config of these groups' options, and the settings of a user's file that Hydra cannot merge."""
    overrides = [f"{group}={option}" for group in chosen if (option := _option(group, chosen))]
    if is_file(chosen.get("experiment", "")):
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
    shelf = Shelf()
    data = {"folders": [literal(str(folder)) for folder in shelf.folders], "urls": dict(shelf.urls)}
    return plain(Settings()) | {"data": data, "clock": None}  # None until it is given: see `figure_clock`


def _option(group: str, chosen: Mapping[str, str]) -> str | None:
    """The file of that group to compose. Beside an experiment, a solver or a problem is only a name."""
    name, files = chosen[group], built_in(group)
    if group == "experiment" and is_file(name):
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
    if not isinstance(value, str) or key not in ("name", "solvers", "problems", "path", "rhs", "published"):
        return value
    file = Path(value.partition(".py:")[0] + ".py" if ".py:" in value else value)
    here_first = key != "published" and file.exists()  # every paper's CSV may have the same name
    return str(folder / value) if file.suffix and not here_first and (folder / file).is_file() else value
