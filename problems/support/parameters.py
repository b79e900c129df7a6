"""Parameters of solvers and generators: declared in a function's signature, checked here."""

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Real
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import numpy as np

from .errors import InputError, unknown


@dataclass(frozen=True)
class Within:
    """A parameter's range, which is checked before a run.

    Parameters
    ----------
    interval : str
        As a paper writes it, such as "(0, 2]" or "[1, inf)".

    Examples
    --------
    >>> from typing import Annotated
    >>> from kaczbench.solvers import Within
    >>> Step = Annotated[float, Within("(0, 2)")]  # then `delta: Step = 1.0` in a signature
    >>> 2.0 in Within("(0, 2)")
    False
    """

    interval: str

    def __contains__(self, value: float) -> bool:
        low, high = (float(end) for end in self.interval[1:-1].split(","))
        above = value >= low if self.interval[0] == "[" else value > low
        below = value <= high if self.interval[-1] == "]" else value < high
        return above and below


Count = Annotated[int, Within("[1, inf)")]
Natural = Annotated[int, Within("[0, inf)")]
Positive = Annotated[float, Within("(0, inf)")]
NonNegative = Annotated[float, Within("[0, inf)")]
Finite = Annotated[float, Within("(-inf, inf)")]


@cache
def declared(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    """The parameters that users may set: the keyword-only ones."""
    parameters = inspect.signature(function, eval_str=True).parameters
    return {name: p for name, p in parameters.items() if p.kind is p.KEYWORD_ONLY}


def bind(owner: str, function: Callable[..., Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every parameter of `function`: those `given`, checked and converted, and defaults for the rest."""
    parameters = declared(function)
    for name in given:
        if name not in parameters:
            raise unknown(f"{owner} parameter", name, parameters)
    bound = {}
    for name, parameter in parameters.items():
        value = given.get(name, parameter.default)
        if value is parameter.empty:
            raise InputError(f"{owner} needs a value for '{name}'")
        bound[name] = checked(f"{owner}: {name}", value, parameter.annotation)
    return bound


def checked(name: str, value: Any, annotation: Any) -> Any:
    """`value` as the type that `annotation` asks for."""
    if isinstance(value, np.generic):
        value = value.item()
    for option in _options(annotation):
        if _accepts(option, value):
            base = get_args(option)[0] if get_origin(option) is Annotated else option
            return base(value) if base in (int, float, str) else value
    raise InputError(f"{name} must be {allowed(annotation)}, not {value!r}")


def allowed(annotation: Any) -> str:
    """In words, the values that `checked` takes; nothing for a type that it leaves unchecked."""
    return " or ".join(filter(None, map(_describe, _options(annotation))))


def _options(annotation: Any) -> tuple[Any, ...]:
    return get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)


def _accepts(annotation: Any, value: Any) -> bool:
    if get_origin(annotation) is Annotated:
        base, interval = get_args(annotation)
        return _accepts(base, value) and value in interval
    if get_origin(annotation) is Literal:
        return value in get_args(annotation)
    if annotation in (int, float):
        if isinstance(value, bool) or not isinstance(value, Real) or math.isnan(value):
            return False
        return annotation is float or float(value).is_integer()
    if annotation is str:  # the command line reads a name such as 2024 as a number
        return isinstance(value, str | int) and not isinstance(value, bool)
    return isinstance(value, annotation) if annotation in (bool, NoneType) else True


def _describe(annotation: Any) -> str:
    if get_origin(annotation) is Annotated:
        base, within = get_args(annotation)
        return f"{_describe(base)} in {within.interval}"
    if get_origin(annotation) is Literal:
        return " or ".join(repr(choice) for choice in get_args(annotation))
    return {int: "an integer", float: "a number", bool: "true or false", str: "text"}.get(annotation, "")
