"""How the points of a -m sweep are grouped into runs."""

import re
import shlex
from dataclasses import dataclass, field, replace

from ...conf.settings import Experiment
from .overrides import Setting, combinations
from .resolve import resolve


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
    points = combinations(arguments, multirun)
    swept = [k for k in range(len(arguments)) if len({str(point[k]) for point in points}) > 1]
    apart = [k for k in swept if points[0][k].key.split(".")[0] not in ("solver", "problem", "stop")]
    has_out = any(setting.key == "out" for setting in points[0])
    grouped: dict[tuple[str, ...], Run] = {}
    for point in points:
        own = [str(point[k]) if k in apart else argument for k, argument in enumerate(arguments)]
        parts = [str(point[k].value) for k in apart if point[k].key == "experiment" and has_out]
        parts += [str(point[k]) for k in apart if point[k].key not in ("experiment", "out")]
        subfolder = re.sub(r"[^\w=/+-]+", "_", "/".join(parts)).lstrip("/")
        is_sweep = swept != apart or any("glob(" in argument for argument in own)
        grouped.setdefault(tuple(own), Run(["-m"] * is_sweep + own, subfolder)).points.append(point)
    return list(grouped.values())
