"""A config's grid: every solver x parameter x problem, checked before anything runs."""

import itertools
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..problems import catalogue
from ..problems.catalogue import Posing
from ..problems.errors import InputError, require_memory, unknown
from ..problems.family import Generator
from ..problems.parameters import bind, declared
from ..problems.plugins import describe, plugin
from ..problems.system import System
from ..solvers import registry
from ..solvers.core.method import Method
from ..solvers.core.stopping import Stop
from . import quick
from .cell import Cell, Problem, Solver, find_family, find_method, format_label
from .config import Config

Entry = dict[str, Any]
BYTES_PER_TRIAL = 10_000  # its record and curve, until the Parquet files are written


def cells(config: Config) -> list[Cell]:
    """A solver or a problem with a name joins the grid. Without one, its settings go to every entry."""
    listed = config["solvers"].items()
    solvers = [{"name": key, **_mapping(f"solvers.{key}", entry)} for key, entry in listed if entry is not None]
    problems = [_mapping("each entry of problems", entry) for entry in config["problems"]]
    solvers, for_solvers = _joined(solvers, config["solver"])
    problems, for_problems = _joined(problems, config["problem"])
    if not problems or not (solvers or config["properties"]):
        raise InputError("name a solver and a problem, as in solver=skm problem=gaussian, or an experiment")
    takes = {key for entry in solvers for key in declared(_method_of(entry).setup)}
    for key in for_solvers.keys() - takes:
        raise unknown("solver parameter", key, takes)
    if strays := config["each_solver"].keys() - takes:  # a paper's settings may outnumber the methods of one table
        for key in strays - {key for name in registry.names() for key in declared(registry.find(name).setup)}:
            raise unknown("solver parameter", key, takes)

    grid = []
    kind = _method_of(solvers[0]).solves if solvers else None
    for entry in problems:
        entry = _with_shared(entry, config["each_problem"]) | for_problems
        shared = config["each_solver"] | _mapping("a problem's solver", entry.pop("solver", None))
        stop = config["stop"] | _mapping("a problem's stop", entry.pop("stop", None))
        for problem in _problems(entry, kind, config):
            grid += [Cell(problem, None, Stop())] if config["properties"] else []
            for solver in solvers:
                grid += _solver_cells(problem, solver, shared, for_solvers, stop, config)
    return grid


def _problems(entry: Entry, kind: str | None, config: Config) -> Iterator[Problem]:
    for point in _points(entry, config):
        name, label = str(point.pop("name")), point.pop("label", None)
        group, guest, file = point.pop("group", "others"), point.pop("guest", False), plugin(name)
        family = find_family(name, file)
        if guest and "rhs" not in config["problem"] and not _is_bare_matrix(name, family, point):
            point.pop("rhs", None)  # the experiment's recipe must not replace a problem's own b
        if point.get("kind") is None and (name == "file" or point.get("rhs") is None):
            # Least-squares methods get a consistent b, which suits them all.
            point["kind"] = "equations" if kind == "least_squares" and name != "file" else kind
        parameters, posing = catalogue.split(name, family, point)
        if config["scale"] == "quick":
            parameters = quick.smaller(parameters)
        name = family.name if isinstance(family, Generator) else name
        size = " {m}x{n}" if {"m", "n"} <= parameters.keys() else ""
        default = Path(parameters["path"]).name if name == "file" else name.rpartition("/")[2] + size
        yield Problem(name, format_label(label or default, parameters), parameters, posing, file, str(group), guest)


def _is_bare_matrix(name: str, family: Any, point: Entry) -> bool:
    """Whether a problem comes without a right-hand side. Only drawing it can tell that of a generator."""
    if not isinstance(family, Generator):
        return name.startswith("suitesparse/")
    parameters, _ = catalogue.split(name, family, point)
    require_memory(f"the problem {name}", family.size(parameters))
    try:
        return not isinstance(family.draw(np.random.default_rng(0), **parameters), System)
    except Exception as error:
        raise InputError(f"{name}: {describe(error)}") from None


def _solver_cells(
    problem: Problem, entry: Entry, shared: Entry, forced: Entry, stop: Entry, config: Config
) -> Iterator[Cell]:
    method, file = _method_of(entry), plugin(str(entry["name"]))
    takes = declared(method.setup)
    given = {k: v for k, v in shared.items() if k in takes} | entry | {k: v for k, v in forced.items() if k in takes}
    label = given.pop("label", None) or method.name
    del given["name"]
    guest = given.pop("guest", False)
    stop = stop | _mapping("stop", given.pop("stop", None))
    for point, rule in itertools.product(_points(given, config), _points(stop, config)):
        parameters, rule = bind(method.name, method.setup, point), Stop.of(**rule)
        if config["scale"] == "quick":
            parameters, rule = quick.fitted(parameters, problem.parameters), quick.capped(rule)
        series = format_label(label, parameters)
        yield Cell(problem, Solver(method.name, series, series, parameters, file, guest), rule)


def _points(entry: Entry, config: Config) -> Iterator[Entry]:
    """Every combination of an entry's values; a list is an axis."""
    axes = {key: value if isinstance(value, list) else [value] for key, value in entry.items()}
    if config["scale"] == "quick":
        axes = {key: quick.thinned(values) for key, values in axes.items()}
    for key in (key for key, values in axes.items() if not values):
        raise InputError(f"{key} is an empty list")
    count = math.prod(map(len, axes.values()))
    require_memory(f"a grid of {count:,} cells", count * BYTES_PER_TRIAL)
    return (dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values()))


def _with_shared(entry: Entry, shared: Entry) -> Entry:
    """`entry` over `shared`. A problem of another family takes only the shared settings that it knows."""
    name = entry.get("name", shared.get("name"))
    if name is None:
        raise InputError(f"a problem needs a name: {entry}")
    if name != shared.get("name", name):
        family = find_family(str(name), plugin(str(name)))
        known = {*declared(family.draw if isinstance(family, Generator) else family), *declared(Posing)}
        shared = {key: value for key, value in shared.items() if key in known}
    return shared | entry


def _joined(entries: list[Entry], extra: Entry) -> tuple[list[Entry], Entry]:
    return ([*entries, extra | {"guest": bool(entries)}], {}) if "name" in extra else (entries, extra)


def _mapping(what: str, value: Any) -> Entry:
    if not isinstance(value, dict | None):
        raise InputError(f"{what} must hold keys and values, not {value!r}")
    return dict(value or {})


def _method_of(entry: Entry) -> Method:
    return find_method(str(entry["name"]), plugin(str(entry["name"])))
