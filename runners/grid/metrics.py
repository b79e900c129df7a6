"""An experiment's metrics, and the stopping rules and budget that end its trials."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, get_args

import numpy as np

from ...conf.checking import listed
from ...conf.settings import Experiment
from ...problems.metrics import BUILT_IN, Metric, as_metric, is_metric
from ...problems.support.errors import InputError
from ...problems.support.parameters import bind
from ...problems.system import System
from ...reports.quantities import is_taken
from ...reports.schema import FIRST_METRICS
from ...solvers.core.stopping import SAFETY, Budget, Rule, Stop
from ..serialization import Attachment


class UserFunction:
    """The function of a user's metric, in the form that reaches workers and identifies stored trials."""

    def __init__(self, metric: Metric) -> None:
        self.code = Attachment(metric)

    def __call__(self, x: np.ndarray, system: System) -> Any:
        return self.code.find(Metric, "metric").function(x, system)


def user_code(metric: Metric) -> Attachment | None:
    return metric.function.code if isinstance(metric.function, UserFunction) else None


def metrics_of(experiments: Sequence[Experiment]) -> tuple[Metric, ...]:
    """Those that are asked for, those that are stopping rules, and those that every run records."""
    given = [one for each in experiments for one in (*each.metrics, *["satisfied"] * each.satisfied, *_rules(each))]
    found: dict[str, Metric] = {}
    for metric in map(as_metric, (*given, *FIRST_METRICS)):
        name = metric.name
        if not (name.isidentifier() and name[0] != "_"):
            raise InputError(f"a metric's name must be a word that starts with a letter, not '{name}'")
        if is_taken(name) or name in get_args(Rule) or BUILT_IN.get(name, metric) != metric:
            raise InputError(f"the name of the metric {name} has a meaning in kaczbench already; rename the function")
        if found.setdefault(name, metric) != metric:
            raise InputError(f"two metrics have the name {name}; define each by def, with a name of its own")
    return tuple(one if name in BUILT_IN else replace(one, function=UserFunction(one)) for name, one in found.items())


def _rules(experiment: Experiment) -> list[Any]:
    """The metrics among its stopping rules."""
    entries = [experiment.solver, experiment.problem, experiment.each_problem, *experiment.problems]
    stops = [entry.get("stop") for entry in (*entries, *experiment.solvers.values()) if entry]
    stops += [experiment.stop, *(change.stop for change in experiment.fitted_changes)]
    return [rule for stop in stops if isinstance(stop, dict) for rule in listed(stop.get("rule")) if is_metric(rule)]


def stop_of(settings: Mapping[str, Any], metrics: Sequence[Metric]) -> Stop:
    """A rule that is one of the metrics is kept by its name."""
    rule = settings.get("rule")
    name: Any = as_metric(rule).name if is_metric(rule) else rule
    if any(metric.name == name for metric in metrics):
        return replace(Stop.of(**{**settings, "rule": "auto"}), rule=name)
    stop = Stop.of(**settings)
    return replace(stop, tol=SAFETY) if stop.rule == "discrepancy" and stop.tol < 1 else stop


def budget_of(experiment: Experiment) -> Budget | None:
    return Budget(**bind("budget", Budget, experiment.budget)) if experiment.budget else None
