"""Hydra's override grammar, with sweeps expanded."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, Override, QuotedString
from hydra.errors import HydraException

from ...conf.files import built_in
from ...problems.support.errors import InputError

GROUPS = ("solver", "problem", "experiment", "backend")
MOST_COMBINATIONS = 10_000
# These take a path or a name as it is typed: Hydra's grammar refuses accents and many other characters.
VERBATIM = re.compile(
    r"\+*((?:problem\.(?:path|rhs)|\w+\.label|out|results|store|published|view\.(?:speedup|versus)|solver|problem|experiment))=([^'\"].*)"
)


@dataclass(frozen=True)
class Setting:
    key: str
    value: Any
    delete: bool = False

    def __str__(self) -> str:
        return f"~{self.key}" if self.delete else f"{self.key}={self.value}"


def combinations(arguments: Sequence[str], multirun: bool) -> list[list[Setting]]:
    """One list of settings for each point of the sweep."""
    axes = [_choices(argument, multirun) for argument in arguments]
    if (count := math.prod(map(len, axes))) > MOST_COMBINATIONS:
        raise InputError(f"the sweep has {count:,} combinations, and at most {MOST_COMBINATIONS:,} are taken")
    return [list(point) for point in itertools.product(*axes)]


def options(group: str) -> list[str]:
    """The built-in names of a config group, in natural order."""
    from ...problems.datasets import netlib, suitesparse, svm
    from ...solvers import registry

    names = registry.names() if group == "solver" else built_in(group)
    if group == "problem":
        members = {"netlib": netlib.checksums(), "suitesparse": suitesparse.USED_BY_THE_PAPERS, "svm": svm.SETS}
        names = [name for name in names if name not in members]
        names += [f"{collection}/{member}" for collection in members for member in members[collection]]
    return names


def literal(value: Any) -> Any:
    """Text in which OmegaConf sees no interpolation."""
    return re.sub(r"(?<!\\)\$\{", r"\\${", value) if isinstance(value, str) else value


def _choices(argument: str, multirun: bool) -> list[Setting]:
    verbatim = VERBATIM.fullmatch(argument)
    if verbatim and verbatim[2] != "null" and not verbatim[2].startswith(("glob(", "choice(")):
        values = verbatim[2].split(",") if multirun else [verbatim[2]]
        if "," in values[0] and verbatim[1] in ("solver", "problem", "experiment") and not Path(values[0]).exists():
            raise InputError(f"{argument} is a sweep; add -m to run it")
        return [Setting(verbatim[1], value.replace("\\ ", " ")) for value in values]
    if "=" not in argument and not argument.startswith("~"):
        raise InputError(f"'{argument}' is not of the form key=value")
    try:
        override = OverridesParser.create().parse_overrides([argument])[0]
    except HydraException as error:
        raise InputError(f"cannot parse '{argument}': {str(error).splitlines()[0]}") from None
    if not override.is_sweep_override():
        return [Setting(override.key_or_group, _plain(override.value()), override.is_delete())]
    if not multirun:
        raise InputError(f"{argument} is a sweep; add -m to run it")
    return [Setting(override.key_or_group, _plain(value)) for value in _swept(override, argument)]


def _swept(override: Override, argument: str) -> list[Any]:
    sweep = override.value()
    if isinstance(sweep, Glob):
        values = sweep.filter(options(override.key_or_group))
    elif override.is_discrete_sweep():
        values = list(itertools.islice(override.sweep_iterator(), MOST_COMBINATIONS + 1))
    else:
        values = []
    if not values:
        raise InputError(f"the sweep {argument} has no values")
    return values


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return value.text if isinstance(value, QuotedString) else value
