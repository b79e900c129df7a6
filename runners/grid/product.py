"""An experiment's cells: its solvers (rows) times its problems (columns), and which setting outranks which."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ...conf.checking import listed
from ...conf.settings import Entry, Experiment
from ...problems import catalogue
from ...problems.catalogue import Family, Posing, Stored
from ...problems.generators.family import Generator
from ...problems.linalg.arrays import as_matrix
from ...problems.metrics import Metric
from ...problems.support.errors import InputError, require_memory, unknown
from ...problems.support.parameters import bind, declared
from ...problems.support.plugins import describe, plugin
from ...problems.system import Kind, System
from ...solvers import registry
from ...solvers.core.method import Method
from ...solvers.core.stopping import Stop
from ..fingerprint import of_data, of_instance
from ..serialization import Attachment
from . import readings
from .cell import Cell, Code, Problem, Solver, find_family, find_method
from .labels import distinct, filled
from .metrics import budget_of, metrics_of, stop_of

BYTES_PER_TRIAL = 10_000  # its record and curve, until the Parquet files are written
QUICK_ITERATIONS = 5000


def grid(experiment: Experiment) -> list[Cell]:
    """The cells of an experiment, and of the further points of its sweep."""
    points = (experiment, *experiment.sweep) if experiment.view.needs_trials else ()
    metrics = metrics_of(points)
    cells = distinct([cell for point in points for cell in _cells(point, metrics)])
    if experiment.has_own_grid:
        readings.check(experiment, cells)
    if experiment.reading == "fitted":
        cells = readings.fitted(experiment, cells)
    return [_capped(cell) for cell in cells] if experiment.scale == "quick" else cells


def _cells(experiment: Experiment, metrics: tuple[Metric, ...]) -> Iterator[Cell]:
    solvers = _rows(experiment)
    has_problem = experiment.problems or "name" in experiment.problem
    if not has_problem or not (solvers or experiment.properties):
        raise InputError("name a solver and a problem, as in solver=skm problem=gaussian, or an experiment")
    for column in _columns(experiment, solvers[0].method.solves if solvers else None):
        if experiment.properties:
            yield Cell(column.problem, None, Stop())
        _require_shared(column.solver, solvers)
        shared, stop = experiment.each_solver | column.solver, experiment.stop | column.stop
        for row in solvers:
            yield from _row_cells(row, column.problem, shared, stop, experiment, metrics)


# The rows.


@dataclass(frozen=True)
class Row:
    """An entry of `solvers`, whose parameters may still be axes."""

    name: str
    code: Code
    label: str | None
    parameters: Entry
    stop: Entry
    guest: bool

    @cached_property
    def method(self) -> Method:
        return find_method(self.name, self.code)

    def known(self, settings: Entry) -> Entry:
        """Those of the settings that are parameters of this method."""
        return {key: value for key, value in settings.items() if key in declared(self.method.setup)}


def _rows(experiment: Experiment) -> list[Row]:
    """With a name, `solver` is one more row. Without one, its settings outrank those of every row."""
    found = [_row(key, entry) for key, entry in experiment.solvers.items() if entry is not None]
    if "name" in experiment.solver:
        found.append(_row("solver", experiment.solver, guest=bool(found)))
    else:
        _require_known(experiment.solver, [row.method for row in found])
        for row in found:
            row.parameters.update(row.known(experiment.solver))
    _require_shared(experiment.each_solver, found)
    return found


def _require_shared(shared: Entry, among: list[Row]) -> None:
    """A paper's shared settings may outnumber the methods of one table, but some method must have each."""
    if any(all(key not in row.known(shared) for row in among) for key in shared):
        _require_known(shared, [*(row.method for row in among), *map(registry.find, registry.names())])


def _row_cells(
    row: Row, problem: Problem, shared: Entry, stop: Entry, experiment: Experiment, metrics: tuple[Metric, ...]
) -> Iterator[Cell]:
    """The row's own parameters and rule outrank the `shared` ones and `stop`."""
    method, scale, budget = row.method, experiment.scale, budget_of(experiment)
    for point, rule in product(_points(row.known(shared) | row.parameters, scale), _points(stop | row.stop, scale)):
        parameters, rule = bind(method.name, method.setup, point), stop_of(rule, metrics)
        if scale == "quick":
            parameters = _within_matrix(parameters, problem.parameters)
        label = filled(method.name if row.label in (None, "") else row.label, asdict(rule) | parameters)
        solver = Solver(method.name, label, label, parameters, row.code, row.guest)
        cell = Cell(problem, solver, rule, metrics, budget)
        yield _capped(cell) if scale == "quick" else cell


def _row(key: str, entry: Entry, guest: bool = False) -> Row:
    parameters = dict(entry)
    name, code = _solver_code(key, parameters.pop("name", key))
    label, stop = parameters.pop("label", None), _nested("a solver's stop", parameters.pop("stop", None))
    return Row(name, code, label, parameters, stop, guest)


def _solver_code(key: str, given: Any) -> tuple[str, Code]:
    if isinstance(given, Method):
        return given.name, None if given.module else Attachment(given, key)
    if callable(given):
        raise InputError(f"the solver {key} is a plain function; decorate it with @method(solves=...)")
    return str(given), plugin(str(given))


def _require_known(settings: Entry, methods: list[Method]) -> None:
    known = {key for method in methods for key in declared(method.setup)}
    for key in settings.keys() - known:
        raise unknown("solver parameter", key, known)


# The columns.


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
        if isinstance(given, System) or hasattr(given, "shape") or hasattr(given, "__array__"):
            held = Stored(given if isinstance(given, System) else as_matrix(given))
            return cls(f"system/{of_instance(held)[:8]}", held=held)
        if callable(given):
            raise InputError(f"the problem {given!r} is a plain function; decorate it with @generator")
        return cls(str(given), plugin(str(given)))

    @property
    def family(self) -> Family:
        return (lambda: self.held) if self.held else find_family(self.name, self.code)  # pyright: ignore

    def own_parameters(self) -> set[str]:
        family = self.family
        return set(declared(family.draw if isinstance(family, Generator) else family))


def _columns(experiment: Experiment, solves: Kind | None) -> Iterator[Column]:
    """With a name, `problem` is one more entry. Without one, its settings outrank those of every entry."""
    added = experiment.problem if "name" in experiment.problem else None
    for given in [*experiment.problems, *([added] if added else [])]:
        entry = _over_shared(given, experiment.each_problem) | ({} if added else experiment.problem)
        solver = _nested("a problem's solver", entry.pop("solver", None))
        stop = _nested("a problem's stop", entry.pop("stop", None))
        guest = given is added and bool(experiment.problems)
        for point in _points(entry, experiment.scale):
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
    is_same = isinstance(name, str | list) and type(shared.get("name")) is type(name) and name == shared["name"]
    if "name" in shared and name is not None and not is_same:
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
        parameters, posing = _smaller(parameters, posing)
    name = family.name if isinstance(family, Generator) else source.name
    label = _default_label(name, parameters, source.held) if label in (None, "") else label
    label = filled(label, asdict(posing) | parameters)
    seed_name = f"system/{of_data(source.held)[:8]}" if source.held else ""
    return Problem(name, label, parameters, posing, source.code, group, guest, source.held, seed_name=seed_name)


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


# In an entry of either, a list is an axis.


def _points(entry: Entry, scale: str) -> Iterator[Entry]:
    """Every combination of an entry's values."""
    axes = {key: value if isinstance(value, list) else [value] for key, value in entry.items()}
    if scale == "quick":
        axes = {key: _thinned(values) for key, values in axes.items()}
    for key, values in axes.items():
        if not values:
            raise InputError(f"{key} is an empty list")
    count = math.prod(map(len, axes.values()))
    require_memory(f"a grid of {count:,} cells", count * BYTES_PER_TRIAL)
    return (dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values()))


def _nested(what: str, value: Any) -> Entry:
    """The settings that one entry holds for another, such as a problem's own `stop`."""
    if not isinstance(value, dict | None):
        raise InputError(f"{what} must hold keys and values, not {value!r}")
    return dict(value or {})


# scale=quick shrinks any experiment to seconds. Its own `quick:` block can do more.


def _thinned(values: list[Any]) -> list[Any]:
    """The first, middle and last value of an axis."""
    return values if len(values) <= 3 else [values[0], values[len(values) // 2], values[-1]]


def _smaller(problem: Mapping[str, Any], posing: Posing) -> tuple[dict[str, Any], Posing]:
    """A tenth of the rows and columns, but at least 40 x 5, and no more non-zeros in x than it has entries."""
    least = {"m": 40, "n": 5}
    small = {k: max(v // 10, min(v, least[k])) if k in least and isinstance(v, int) else v for k, v in problem.items()}
    if isinstance(n := small.get("n"), int):
        posing = replace(posing, sparsity=posing.sparsity and min(posing.sparsity, n))
        if isinstance(small.get("sparsity"), int):
            small["sparsity"] = min(small["sparsity"], n)
    return small, posing


def _within_matrix(solver: Mapping[str, Any], problem: Mapping[str, Any]) -> dict[str, Any]:
    """A sample no larger than the shrunken matrix."""
    too_large = solver.get("beta") and isinstance(problem.get("m"), int) and solver["beta"] > problem["m"]
    return {**solver, "beta": problem["m"]} if too_large else dict(solver)


def _capped(cell: Cell) -> Cell:
    stop, budget = cell.stop, cell.budget
    if budget:
        return replace(
            cell, budget=replace(budget, iterations=min(budget.iterations or QUICK_ITERATIONS, QUICK_ITERATIONS))
        )
    return replace(cell, stop=replace(stop, max_iter=min(stop.max_iter or QUICK_ITERATIONS, QUICK_ITERATIONS)))
