"""A study of bounds: which theorems are drawn, on which systems and with which parameters."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..problems.support.parameters import Count, Natural
from .checking import build
from .files import CONF, read_yaml

BUILT_IN = CONF / "theory.yaml"


@dataclass(frozen=True, kw_only=True)
class Panel:
    bound: Any  # a built-in name such as skm/theorem_1, FILE.py, or a function marked @bound
    system: str | None = None  # a key of the study's systems
    parameters: dict[str, Any] = field(default_factory=dict)
    steps: Count | None = None


@dataclass(frozen=True, kw_only=True)
class Study:
    trials: Count
    steps: Count
    seed: Natural = 0  # of the trials; a system takes its own
    systems: dict[str, dict[str, Any]]  # each is the name and the keywords of `problems.load`
    panels: list[Panel]


def read_study(file: Path = BUILT_IN) -> Study:
    """Keys that a file leaves out are those of the built-in study, and its systems join the built-in ones."""
    defaults, own = read_yaml(BUILT_IN), read_yaml(file)
    if isinstance(own.get("systems"), dict):
        own["systems"] = defaults["systems"] | own["systems"]
    return build(Study, defaults | own, file.stem)
