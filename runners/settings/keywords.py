"""The keywords of `run` as settings. They may hold methods, systems and arrays, which Hydra cannot."""

import os
from collections.abc import Iterator, KeysView, Mapping, ValuesView
from dataclasses import replace
from typing import Any

import numpy as np

from ...conf.checking import plain
from ...conf.settings import Experiment
from .resolve import GROUPS, Setting, literal, resolve


def from_keywords(experiment: str | os.PathLike[str] | None, keywords: Mapping[str, Any]) -> Experiment:
    objects: dict[str, Any] = {}
    values = _as_config(keywords, objects)
    settings = [Setting("experiment", experiment and os.fspath(experiment))]
    # `stop` goes first: it outranks the rules of the experiment's entries, but not those of the entries given with it.
    for key in sorted(values, key=lambda key: key != "stop"):
        settings += _settings(key, values[key], extends=experiment is not None)
    arguments = [repr(os.fspath(experiment))] if experiment else []
    arguments += [f"{key}={value!r}" for key, value in values.items()]
    return replace(resolve(settings, lambda config: _restored(config, objects)), command=f"run({', '.join(arguments)})")


def _settings(key: str, value: Any, extends: bool) -> Iterator[Setting]:
    """What one keyword would be on the command line."""
    if key == "stop" and isinstance(value, str):
        value = {"rule": value}
    if key in ("solvers", "problems") and isinstance(value, str):
        value = [value]
    if key == "problems" and isinstance(value, dict):  # one entry, or several by their labels
        value = (
            [value]
            if "name" in value
            else [{"label": literal(str(label)), **_entry(entry)} for label, entry in value.items()]
        )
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


def _as_config(value: Any, objects: dict[str, Any]) -> Any:
    """As plain data. Any other object goes into `objects`, and its key there stands in for it."""
    value = _scalar(value)
    if isinstance(value, Mapping):
        return {_key(key): _as_config(item, objects) for key, item in value.items()}
    if isinstance(value, list | tuple | range | KeysView | ValuesView) or _is_vector(value):
        return [_as_config(item, objects) for item in value]
    if isinstance(value, str | int | float | None):
        return literal(value)
    placeholder = f"<{plain(value)} {len(objects) + 1}>"
    objects[placeholder] = value
    return placeholder


def _restored(value: Any, objects: dict[str, Any]) -> Any:
    if isinstance(value, dict):
        return {key: _restored(item, objects) for key, item in value.items()}
    if isinstance(value, list):
        return [_restored(item, objects) for item in value]
    return objects.get(value, value) if isinstance(value, str) else value


def _scalar(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        return value.item()
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _is_vector(value: Any) -> bool:
    """Such as an array, a Series or an Index."""
    return getattr(value, "ndim", None) == 1


def _key(key: Any) -> Any:
    key = _scalar(key)
    return key if type(key) in (str, int, float, bool) else str(key)
