"""The keywords of `run` as settings. They may hold methods, systems and arrays, which Hydra cannot."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...conf.settings import Experiment
from .resolve import GROUPS, Setting, literal, resolve


def from_keywords(experiment: str | os.PathLike[str] | None, keywords: Mapping[str, Any]) -> Experiment:
    objects = Cloakroom()
    values = objects.put(keywords)
    settings = [Setting("experiment", experiment and os.fspath(experiment))]
    # `stop` goes first: it outranks the rules of the experiment's entries, but not those of the entries given with it.
    for key in sorted(values, key=lambda key: key != "stop"):
        settings += _settings(key, values[key], extends=experiment is not None)
    arguments = [repr(os.fspath(experiment))] if experiment else []
    arguments += [f"{key}={value!r}" for key, value in values.items()]
    return replace(resolve(settings, objects.restore), command=f"run({', '.join(arguments)})")


def _settings(key: str, value: Any, extends: bool) -> Iterator[Setting]:
    """What one keyword would be on the command line."""
    if key == "stop" and isinstance(value, str):
        value = {"rule": value}
    if key in ("solvers", "problems") and isinstance(value, str):
        value = [value]
    if key == "problems" and isinstance(value, dict):  # one entry, or several by their labels
        value = [value] if "name" in value else [{"label": label, **_entry(entry)} for label, entry in value.items()]
    if key == "solvers" and isinstance(value, dict):
        for name, entry in value.items():
            if entry is None and extends:
                yield Setting(f"solvers.{name}", None)
            else:
                yield Setting("solvers", {name: _entry(entry)})
    elif key in (*GROUPS, "stop") and isinstance(value, dict):
        for inner, item in value.items():
            yield Setting(key if inner == "name" else f"{key}.{inner}", item)
    else:
        yield Setting(key, value)


def _entry(value: Any) -> Any:
    return {} if value is None else {"name": value} if isinstance(value, str) else value


class Cloakroom:
    """Takes the objects out of nested settings, and leaves a ticket for each."""

    def __init__(self) -> None:
        self.held: dict[str, Any] = {}

    def put(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: self.put(item) for key, item in value.items()}
        if isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim == 1):
            return [self.put(item) for item in value]
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        if isinstance(value, str | int | float | None):
            return literal(value)
        ticket = f"<{getattr(value, 'name', type(value).__name__)} {len(self.held) + 1}>"
        self.held[ticket] = value
        return ticket

    def restore(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: self.restore(item) for key, item in value.items()}
        if isinstance(value, list):
            return [self.restore(item) for item in value]
        return self.held.get(value, value) if isinstance(value, str) else value
