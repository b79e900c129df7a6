"""Run a study of bounds."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from ...conf.checking import build
from ...conf.studies import Panel, Study
from ...problems.loading import load
from ...problems.support.errors import InputError, require_memory
from ...problems.support.plugins import describe
from ...reports.terminal import notice
from ...reports.theory.findings import Findings
from ...reports.theory.verdicts import by_step
from ...solvers.bounds.trials import Trials
from ...solvers.core.clock import one_thread
from ..provenance import environment
from .request import Request


def check_bounds(bounds: Any = None, **settings: Any) -> Findings:
    """Hold each bound against the mean of many trials, and store the findings. See docs/theory.md.

    `bounds` is a function marked `@bound`, a FILE.py, a built-in method's name, a list of these or a YAML study;
    by default it is the papers' theorems. Keywords are the settings of `kaczbench theory`, such as `trials=100`,
    `solver={"delta": 1.5}` or `problem={"n": 50}`.
    """
    folders = {key: str(settings[key]) for key in ("results", "out") if settings.get(key) is not None}
    request = build(Request, {"bounds": bounds} | settings | folders)
    study = request.study()
    with one_thread():
        prepared = [_prepared(panel, study) for panel in study.panels]
        notice(f"Running {study.trials} trials of each bound")
        frames = [_measured(trials, panel, study) for trials, panel in zip(prepared, study.panels, strict=True)]
    steps = pd.concat([frame.assign(panel=number) for number, frame in enumerate(frames)], ignore_index=True)
    findings = Findings(steps.assign(scale=request.scale), request.folder())
    findings.save(environment())
    return findings


def _prepared(panel: Panel, study: Study) -> Trials:
    """Every panel makes one trial first, so that a hypothesis that is not met is refused before the long part."""
    assert panel.system and panel.steps
    problem = dict(study.systems[panel.system])
    with _blaming(panel):
        if "name" not in problem:
            raise InputError(f"the system '{panel.system}' needs a name, such as gaussian")
        require_memory(f"{study.trials} trials of {panel.steps} steps", 64.0 * study.trials * panel.steps)
        trials = Trials(panel.bound, panel.parameters, load(problem.pop("name"), **problem), panel.steps)
        trials.sides([study.seed, 0])
    return trials


def _measured(trials: Trials, panel: Panel, study: Study) -> pd.DataFrame:
    with _blaming(panel):
        sides = np.array([trials.sides([study.seed, number]) for number in range(study.trials)])
    problem = dict(study.systems[str(panel.system)])
    name = problem.pop("name")
    return by_step(sides[:, 0], sides[:, 1]).assign(
        method=panel.bound.method.name,
        theorem=panel.bound.title,
        quantity=panel.bound.quantity,
        parameters=_spelled(panel.parameters),
        system=f"{getattr(name, 'name', name)} {_spelled(problem)}".strip(),
        trials=study.trials,
        seed=study.seed,
    )


def _spelled(settings: dict[str, Any]) -> str:
    return " ".join(f"{key}={value}" for key, value in settings.items())


@contextmanager
def _blaming(panel: Panel) -> Iterator[None]:
    """Name the panel in an error, and for the user's own code the line too."""
    try:
        yield
    except Exception as error:
        is_built_in = panel.bound.defined_in.startswith("kaczbench.")
        if is_built_in and not isinstance(error, InputError):
            raise
        raise InputError(f"{panel.bound.method.name}, {panel.bound.title}: {describe(error)}") from None
