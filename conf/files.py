"""The YAML files: which are built in, and how one is read."""

import re
from pathlib import Path
from typing import Any

import yaml
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ..problems.support.errors import InputError

CONF = Path(__file__).parent


def built_in(group: str) -> list[str]:
    """The options of a config group, such as grabp/table1 for experiment."""
    paths = (path.relative_to(CONF / group) for path in (CONF / group).rglob("[!_]*.yaml"))
    return sorted((path.with_suffix("").as_posix() for path in paths), key=natural)


def natural(name: str) -> str:
    """A sorting key that puts table2 before table10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), name)


def read_yaml(file: Path) -> dict[str, Any]:
    """A file's keys and values, with interpolations left as they are. A bare `rk:` under `solvers` is `rk: {}`."""
    try:
        text = file.read_text("utf-8-sig")
        if not isinstance(tree := yaml.compose(text, yaml.SafeLoader), yaml.MappingNode):
            raise InputError(f"{file} must hold keys and values, such as solvers: and problems:")
        content: Any = OmegaConf.to_container(OmegaConf.create(text))  # unlike PyYAML, it reads 1e-6 as a number
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot read {file}: {getattr(error, 'strerror', None) or error}") from None
    except (yaml.YAMLError, OmegaConfBaseException) as error:
        raise InputError(f"bad config in {file}: {in_one_line(error)}") from None
    for key in _bare_solvers(tree):
        content["solvers"][key] = {}
    return content


def in_one_line(error: Exception) -> str:
    return " ".join(str(error).split("full_key")[0].split())[:300]


def _bare_solvers(tree: yaml.MappingNode) -> list[str]:
    """Loading makes them None, like the `null` that drops a row; only the syntax tree tells the two apart."""
    solvers = next((value for key, value in tree.value if key.value == "solvers"), None)
    if not isinstance(solvers, yaml.MappingNode):
        return []
    return [key.value for key, value in solvers.value if value.value == ""]
