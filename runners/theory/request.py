"""What `kaczbench theory` is asked for: the study, as the settings change it, and where its results go."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import yaml
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ...conf.checking import listed
from ...conf.files import in_one_line
from ...conf.studies import Panel, Study, read_study
from ...problems.support.errors import InputError, unknown
from ...problems.support.parameters import Count, Natural
from ...solvers.bounds.declaration import Bound, as_bound

QUICK_TRIALS = 40


@dataclass(frozen=True, kw_only=True)
class Request:
    bounds: Any = None  # a YAML study, a method's name, or one or more bounds; by default the built-in study
    solver: dict[str, Any] = field(default_factory=dict)  # parameters, for every panel
    problem: dict[str, Any] = field(default_factory=dict)  # with a name it replaces each system, without it changes it
    trials: Count | None = None
    steps: Count | None = None
    seed: Natural | None = None
    scale: Literal["paper", "quick"] = "paper"
    results: str = "results"
    out: str | None = None
    jobs: Any = None  # these two let one ARGS serve every make target: a study runs afresh, in one process
    fresh: Any = None

    def study(self) -> Study:
        """Each of its panels has a `Bound`, a system and a number of steps."""
        study = self._chosen()
        panels = [self._settled(panel, study) for panel in study.panels]
        if not panels:
            raise InputError("the study has no panels")
        systems = {key: self._changed(system) for key, system in study.systems.items()}
        trials = self.trials or (min(study.trials, QUICK_TRIALS) if self.scale == "quick" else study.trials)
        seed = study.seed if self.seed is None else self.seed
        return replace(study, panels=panels, systems=systems, trials=trials, seed=seed)

    def folder(self) -> Path:
        """Only the built-in study as it stands goes to the folder theory itself."""
        root = Path(self.out or self.results).expanduser() / "theory"
        name = "+".join(map(_short_name, self._bounds()))[:100]
        return root / (name or ("changed" if self.changes_panels else ""))

    @property
    def changes_panels(self) -> bool:
        return bool(self.solver or self.problem or self.steps)

    def _bounds(self) -> list[Any]:
        return [os.fspath(item) if isinstance(item, os.PathLike) else item for item in listed(self.bounds)]

    def _chosen(self) -> Study:
        match self._bounds():
            case []:
                return read_study()
            case [str(file)] if file.lower().endswith((".yaml", ".yml")):
                return read_study(Path(file).expanduser())
            case bounds:
                study = read_study()
                return replace(study, panels=[panel for item in bounds for panel in _panels_of(item, study)])

    def _settled(self, panel: Panel, study: Study) -> Panel:
        bound = as_bound(panel.bound)
        system = panel.system or bound.method.solves
        if system not in study.systems:
            raise unknown("system", system, study.systems)
        steps = self.steps or panel.steps or study.steps
        return Panel(bound=bound, system=system, parameters=panel.parameters | self.solver, steps=steps)

    def _changed(self, system: dict[str, Any]) -> dict[str, Any]:
        return self.problem if "name" in self.problem else system | self.problem


def keywords(arguments: Sequence[str]) -> dict[str, Any]:
    """The command line's words as the keys of a `Request`. `solver=FILE.py` means what a bare FILE.py does."""
    words = [re.sub("^solver=", "", re.sub("^problem=", "problem.name=", argument)) for argument in arguments]
    places = dict(word.split("=", 1) for word in words if word.startswith(("results=", "out=")))  # text, as typed
    try:
        settings: Any = OmegaConf.to_container(OmegaConf.from_dotlist([word for word in words if "=" in word]))
    except (yaml.YAMLError, OmegaConfBaseException) as error:
        raise InputError(f"cannot read the settings: {in_one_line(error)}") from None
    return {"bounds": [word for word in words if "=" not in word]} | settings | places


def _short_name(item: Bound | str) -> str:
    """Such as rk_bound for examples/rk_bound.py, and skm-theorem_1 for skm/theorem_1."""
    name = item.name if isinstance(item, Bound) else item
    if file := re.fullmatch(r"(.*)\.(?:py|ya?ml)(:\w+)?", name, re.IGNORECASE):
        name = Path(file[1]).name + (file[2] or "")
    return re.sub(r"\W+", "-", name).strip("-") or "unnamed"


def _panels_of(item: Any, study: Study) -> list[Panel]:
    """The study's own panels of a built-in method or bound, and a new one for any other bound."""
    methods = [as_bound(panel.bound).method.name for panel in study.panels]
    own = [panel for panel, method in zip(study.panels, methods, strict=True) if item in (panel.bound, method)]
    if not own and isinstance(item, str) and item.isidentifier():
        raise InputError(
            f"no bound is built in for '{item}'; give a FILE.py, or one of {', '.join(sorted({*methods}))}"
        )
    return own or [Panel(bound=item)]
