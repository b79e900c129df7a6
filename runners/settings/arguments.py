"""The command line's arguments as settings, in Hydra's grammar. A -m sweep is expanded, and grouped into runs."""

import itertools
import math
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, Override, QuotedString
from hydra.errors import HydraException

from ...conf.files import built_in
from ...conf.settings import Experiment
from ...problems.support.errors import InputError
from ...solvers import registry
from .resolve import Setting, resolve

MOST_COMBINATIONS = 10_000
# These take a path or a name as it is typed: Hydra's grammar refuses accents and many other characters.
VERBATIM = re.compile(
    r"\+*((?:problem\.(?:path|rhs)|\w+\.label|out|results|store|published|view\.(?:speedup|versus)|solver|problem|experiment))=([^'\"].*)"
)


@dataclass
class Run:
    arguments: list[str]  # those that repeat this run alone
    subfolder: str
    points: list[list[Setting]] = field(default_factory=list)

    def experiment(self) -> Experiment:
        first, *others = map(resolve, self.points)
        command = shlex.join(["kaczbench", *self.arguments])
        return replace(first, command=command, subfolder=self.subfolder, sweep=others)


def runs(arguments: list[str], multirun: bool) -> list[Run]:
    """Sweeps over solvers, problems and stopping rules make one table. Any other gives each value its own folder."""
    points = _combinations(arguments, multirun)
    swept = [k for k in range(len(arguments)) if len({str(point[k]) for point in points}) > 1]
    apart = [k for k in swept if points[0][k].key.split(".")[0] not in ("solver", "problem", "stop")]
    has_out = any(setting.key == "out" for setting in points[0])
    grouped: dict[tuple[str, ...], Run] = {}
    for point in points:
        own = [str(point[k]) if k in apart else argument for k, argument in enumerate(arguments)]
        parts = [str(point[k].value) for k in apart if point[k].key == "experiment" and has_out]
        placed = ("experiment", "out") if has_out else ("experiment", "reading")  # these have folders already
        parts += [str(point[k]) for k in apart if point[k].key not in placed]
        subfolder = re.sub(r"[^\w=/+-]+", "_", "/".join(parts)).lstrip("/")
        is_sweep = swept != apart or any("glob(" in argument for argument in own)
        grouped.setdefault(tuple(own), Run(["-m"] * is_sweep + own, subfolder)).points.append(point)
    return list(grouped.values())


def _combinations(arguments: Sequence[str], multirun: bool) -> list[list[Setting]]:
    """One list of settings for each point of the sweep."""
    axes = [_choices(argument, multirun) for argument in arguments]
    if (count := math.prod(map(len, axes))) > MOST_COMBINATIONS:
        raise InputError(f"the sweep has {count:,} combinations, and at most {MOST_COMBINATIONS:,} are taken")
    return [list(point) for point in itertools.product(*axes)]


def _options(group: str) -> list[str]:
    """The built-in names of a config group, in natural order."""
    from ...problems.datasets import netlib, suitesparse, svm  # slow to import, and only glob() needs them

    names = registry.names() if group == "solver" else built_in(group)
    if group == "problem":
        members = {"netlib": netlib.checksums(), "suitesparse": suitesparse.USED_BY_THE_PAPERS, "svm": svm.SETS}
        names = [name for name in names if name not in members]
        names += [f"{collection}/{member}" for collection in members for member in members[collection]]
    return names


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
        values = sweep.filter(_options(override.key_or_group))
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
