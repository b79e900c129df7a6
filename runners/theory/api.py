"""Run a study of bounds."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal

import numpy as np
import pandas as pd

from ...conf.checking import build
from ...conf.studies import Panel, Study
from ...problems.loading import load
from ...problems.support.defaults import given
from ...problems.support.errors import InputError, require_memory
from ...problems.support.plugins import describe
from ...problems.system import System
from ...reports.terminal import notice
from ...reports.theory.findings import Findings
from ...reports.theory.verdicts import by_step
from ...solvers.bounds.trials import Trials
from ...solvers.core.clock import one_thread
from ..provenance import environment
from .request import Request


def check_bounds(
    bounds: Any = None,
    *,
    trials: int | None = None,
    steps: int | None = None,
    seed: int | None = None,
    solver: Mapping[str, Any] | None = None,
    problem: Mapping[str, Any] | None = None,
    scale: Literal["paper", "quick"] = "paper",
    results: str | os.PathLike[str] = "results",
    out: str | os.PathLike[str] | None = None,
    **others: Any,
) -> Findings:
    """Hold each convergence bound against the mean of many trials, and store the findings.

    Parameters
    ----------
    bounds : bound, str or list, optional
        A function marked `bound`, ``FILE.py``, a built-in method's name, a list of these, or a YAML study. By default,
        the papers' theorems.
    trials, steps, seed : int, optional
        By default those of the study, which has 400 trials. `seed` changes the trials, and not the system.
    solver : dict, optional
        Parameters of the method, for every panel.
    problem : dict, optional
        Parameters of each system. With a ``name`` it replaces them.
    scale : {"paper", "quick"}, default "paper"
        "quick" takes 40 trials.
    results, out : str or path
        The folder that gets ``theory/``. Any study but the built-in one goes to a subfolder of that.
    **others
        ``jobs`` and ``fresh`` are accepted, and change nothing. Any other name is refused.

    Returns
    -------
    findings
        With ``table()`` and ``figure()``.

    Examples
    --------
    >>> from kaczbench.runners import check_bounds
    >>> findings = check_bounds("rp", trials=20, steps=200)
    >>> "holds" in findings.table().rows[0]
    True
    """
    settings = {key: value for key, value in given(locals()).items() if value is not None}
    folders = {key: str(settings[key]) for key in ("results", "out") if key in settings}
    request = build(Request, settings | folders)
    study = request.study()
    with one_thread():
        prepared = _covered(study, request.changes_panels)
        notice(f"Running {study.trials} trials of each bound")
        frames = [_measured(trials, panel, study) for trials, panel in prepared]
    rows = pd.concat([frame.assign(panel=number) for number, frame in enumerate(frames)], ignore_index=True)
    findings = Findings(rows.assign(scale=request.scale), request.folder())
    findings.save(environment())
    return findings


def _covered(study: Study, is_changed: bool) -> list[tuple[Trials, Panel]]:
    """The panels that can run. A setting need not suit every built-in theorem, so long as it suits one panel."""
    prepared, refusals = [], []
    for panel in study.panels:
        try:
            prepared.append((_prepared(panel, study), panel))
        except InputError as error:
            if not (is_changed and _is_built_in(panel)):
                raise
            refusals.append(error)
    if not prepared:
        raise refusals[0]
    for error in refusals:
        notice(f"left out: {error}")
    return prepared


def _prepared(panel: Panel, study: Study) -> Trials:
    """Every panel makes one trial first, so that a hypothesis that is not met is refused before the long part."""
    assert panel.system and panel.steps
    with _blaming(panel):
        require_memory(f"{study.trials} trials of {panel.steps} steps", 64.0 * study.trials * panel.steps)
        trials = Trials(panel.bound, panel.parameters, _system(panel.system, study), panel.steps)
        trials.sides([study.seed, 0])
    return trials


def _system(key: str, study: Study) -> System:
    problem = dict(study.systems[key])
    if "name" in problem:
        return load(problem.pop("name"), **problem)
    if problem.keys() != {"A", "b"}:
        given = ", ".join(map(str, problem)) or "nothing"
        raise InputError(f"the system '{key}' needs a name, such as gaussian, or else only A and b; it has {given}")
    return System(problem["A"], problem["b"], "equations")


def _measured(trials: Trials, panel: Panel, study: Study) -> pd.DataFrame:
    with _blaming(panel):
        sides = np.array([trials.sides([study.seed, number]) for number in range(study.trials)])
    problem = dict(study.systems[str(panel.system)])
    name = problem.pop("name", "")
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


def _is_built_in(panel: Panel) -> bool:
    return panel.bound.defined_in.startswith("kaczbench.")


@contextmanager
def _blaming(panel: Panel) -> Iterator[None]:
    """Name the panel in an error, and for the user's own code the line too."""
    try:
        yield
    except Exception as error:
        if _is_built_in(panel) and not isinstance(error, InputError):
            raise
        raise InputError(f"{panel.bound.method.name}, {panel.bound.title}: {describe(error)}") from None
