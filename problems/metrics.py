"""Measures of an iterate, taken off the clock: the built-in ones, and a user's own."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from .support.errors import InputError, unknown
from .support.plugins import Plugin, describe, executed, plugin
from .system import System


@dataclass(frozen=True)
class Metric:
    """`function(x, system)` gives a number, or None where the system has no such measure."""

    name: str
    function: Callable[[np.ndarray, System], Any]
    more_is_better: bool = False

    def __call__(self, x: np.ndarray, system: System) -> float | None:
        try:
            value = self.function(x.copy(), system)
        except Exception as error:
            raise InputError(f"the metric {self.name} failed: {describe(error)}") from error
        value = value.item() if isinstance(value, np.generic | np.ndarray) and not np.ndim(value) else value
        if value is not None and not isinstance(value, Real):
            raise InputError(f"the metric {self.name} must return one real number, not a {type(value).__name__}")
        return None if value is None else float(value)


def truth_error(x: np.ndarray, system: System) -> float | None:
    """|x - truth|^2 / |truth|^2"""
    return system.truth_error(x)


def psnr(x: np.ndarray, system: System) -> float | None:
    """In decibels: the squared range of the true signal, over the mean squared error."""
    if system.truth is None or not (peak := np.ptp(system.truth)):
        return None
    error = float(np.mean(((x - system.truth) / peak) ** 2))
    return -10 * math.log10(error) if error else math.inf


def support(x: np.ndarray, system: System) -> int:
    """The number of entries that are not zero."""
    return int(np.count_nonzero(x))


def satisfied(x: np.ndarray, system: System) -> float:
    """The share of the rows with a_i'x <= b_i."""
    return np.count_nonzero(system.A @ x <= system.b) / system.b.size


def accuracy(x: np.ndarray, system: System) -> float | None:
    """The share of the samples that are classified correctly."""
    return float(np.mean(system.A @ x < 0)) if system.classifies else None


BUILT_IN = {
    function.__name__: Metric(function.__name__, function, function in (psnr, satisfied, accuracy))
    for function in (truth_error, psnr, support, satisfied, accuracy)
}


def is_metric(given: Any) -> bool:
    """Whether it has one of the forms that `as_metric` takes."""
    return callable(given) or (isinstance(given, str) and (given in BUILT_IN or ".py" in given))


def as_metric(given: Any) -> Metric:
    """From a built-in name, FILE.py:NAME or a function. Less is better, unless that has `more_is_better = True`."""
    if isinstance(given, Metric):
        return given
    if isinstance(given, str) and (file := plugin(given)):
        return _from_file(file)
    if callable(given):
        name = getattr(given, "__name__", "<lambda>").replace("<lambda>", "metric")
        if name in BUILT_IN and BUILT_IN[name].function is given:
            return BUILT_IN[name]
        return Metric(name, given, bool(getattr(given, "more_is_better", False)))
    if not isinstance(given, str) or given not in BUILT_IN:
        raise unknown("metric", given, BUILT_IN)
    return BUILT_IN[given]


def _from_file(file: Plugin) -> Metric:
    module = executed(file.path, file.source)
    members = vars(module)
    own = [name for name, value in members.items() if inspect.isfunction(value) and value.__module__ == module.__name__]
    if not file.member and len(own) != 1:
        raise InputError(f"name the metric as {file.path}:NAME")
    name = file.member or own[0]
    if not callable(members.get(name)):
        raise unknown(f"function in {file.path}", name, own)
    return replace(as_metric(members[name]), name=name)
