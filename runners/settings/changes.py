"""How one setting changes a config."""

from typing import Any

from omegaconf import DictConfig, ListConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ...conf.files import in_one_line
from ...problems.support.errors import InputError, unknown
from .overrides import GROUPS, Setting, literal


def apply(config: DictConfig, setting: Setting) -> None:
    """Like Hydra's ++key=value. Deeper keys are checked later, against their type, solver or problem."""
    root, _, rest = setting.key.partition(".")
    if root not in config:
        raise unknown("setting", root, [*map(str, config), *GROUPS])
    if setting.delete:
        _delete(config, setting.key)
    elif setting.key == "solvers" and isinstance(setting.value, list):
        config.solvers = _rows(setting.value, config.solvers)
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
