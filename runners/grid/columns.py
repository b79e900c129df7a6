"""The columns of a grid: its problems, and how each is posed."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...conf.checking import listed
from ...conf.settings import Entry, Experiment
from ...problems import catalogue
from ...problems.catalogue import Family, Posing, Stored
from ...problems.generators.family import Generator
from ...problems.linalg.arrays import as_matrix
from ...problems.support.errors import InputError, require_memory
from ...problems.support.parameters import declared
from ...problems.support.plugins import describe, plugin
from ...problems.system import Kind, System
from ..fingerprint import of_data
from ..workers.attachments import Attachment
from . import quick
from .axes import nested, points
from .cell import Code, Problem, find_family
from .labels import filled


@dataclass(frozen=True)
class Column:
    """A problem, with the settings that its entry holds for the solvers."""

    problem: Problem
    solver: Entry
    stop: Entry


@dataclass(frozen=True)
class Source:
    """What the `name` of an entry stands for."""

    name: str
    code: Code = None
    held: Stored | None = None

    @classmethod
    def of(cls, given: Any) -> "Source":
        if isinstance(given, Generator):
            return cls(given.name, Attachment(given))
        if isinstance(given, System | np.ndarray) or sp.issparse(given):
            held = Stored(given if isinstance(given, System) else as_matrix(given))
            return cls(f"system/{of_data(held)[:8]}", held=held)
        if callable(given):
            raise InputError(f"the problem {given!r} is a plain function; decorate it with @generator")
        return cls(str(given), plugin(str(given)))

    @property
    def family(self) -> Family:
        return (lambda: self.held) if self.held else find_family(self.name, self.code)  # pyright: ignore

    def own_parameters(self) -> set[str]:
        family = self.family
        return set(declared(family.draw if isinstance(family, Generator) else family))


def columns(experiment: Experiment, solves: Kind | None) -> Iterator[Column]:
    """With a name, `problem` is one more entry. Without one, its settings outrank those of every entry."""
    added = experiment.problem if "name" in experiment.problem else None
    for given in [*experiment.problems, *([added] if added else [])]:
        entry = _over_shared(given, experiment.each_problem) | ({} if added else experiment.problem)
        solver = nested("a problem's solver", entry.pop("solver", None))
        stop = nested("a problem's stop", entry.pop("stop", None))
        guest = given is added and bool(experiment.problems)
        for point in points(entry, experiment.scale):
            source = Source.of(point.pop("name"))
            label, group = point.pop("label", None), str(point.pop("group", "others"))
            if guest and "rhs" not in given and not _is_bare_matrix(source, point):
                point.pop("rhs", None)  # the experiment's recipe must not replace a problem's own b
            yield Column(_problem(source, _posed(source, point, solves), label, group, guest, experiment), solver, stop)


def _over_shared(entry: Entry, shared: Entry) -> Entry:
    """A problem of another family than the shared settings name takes only those that it knows."""
    if "name" not in entry and "name" not in shared:
        raise InputError(f"a problem needs a name: {entry}")
    name = entry.get("name")
    if "name" in shared and name is not None and not (isinstance(name, str | list) and name == shared["name"]):
        source, named = Source.of(name), Source.of(listed(shared["name"])[0])
        common = declared(Posing).keys() - named.own_parameters()  # tomography's noise is not a Gaussian system's
        shared = {key: value for key, value in shared.items() if key in source.own_parameters() | common}
    return shared | entry


def _posed(source: Source, point: Entry, solves: Kind | None) -> Entry:
    """Where nothing says what kind of problem it is, it is the kind that the first solver solves."""
    if point.get("kind") is not None:
        return point
    if source.name == "file":
        return point | {"kind": solves}
    if point.get("rhs") is None:  # least-squares methods get a consistent b, which suits them all
        return point | {"kind": "equations" if solves == "least_squares" else solves}
    return point


def _problem(source: Source, point: Entry, label: Any, group: str, guest: bool, experiment: Experiment) -> Problem:
    family = source.family
    parameters, posing = catalogue.split(source.name, family, point)
    if experiment.scale == "quick":
        parameters = quick.smaller(parameters)
    name = family.name if isinstance(family, Generator) else source.name
    label = filled(label or _default_label(name, parameters, source.held), parameters)
    return Problem(name, label, parameters, posing, source.code, group, guest, source.held)


def _default_label(name: str, parameters: Entry, held: Stored | None) -> str:
    if held:
        m, n = (held.content.A if isinstance(held.content, System) else held.content).shape
        return f"system {m}x{n}"
    if name == "file":
        return Path(parameters["path"]).name
    size = " {m}x{n}" if {"m", "n"} <= parameters.keys() else ""
    return name.rpartition("/")[2] + size


def _is_bare_matrix(source: Source, point: Entry) -> bool:
    """Whether a problem comes without a right-hand side. Only drawing it can tell that of a generator."""
    if source.held:
        return not isinstance(source.held.content, System)
    if not isinstance(family := source.family, Generator):
        return source.name.startswith("suitesparse/")
    parameters, _ = catalogue.split(source.name, family, point)
    require_memory(f"the problem {source.name}", family.size(parameters))
    try:
        return not isinstance(family.draw(np.random.default_rng(0), **parameters), System)
    except Exception as error:
        raise InputError(f"{source.name}: {describe(error)}") from None
