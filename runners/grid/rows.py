"""The rows of a grid: its solvers, and which setting outranks which."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from ...conf.settings import Entry, Experiment
from ...problems.support.errors import InputError, unknown
from ...problems.support.parameters import bind, declared
from ...problems.support.plugins import plugin
from ...solvers import registry
from ...solvers.core.method import Method
from ...solvers.core.stopping import Stop
from ..workers.attachments import Attachment
from . import quick
from .axes import nested, points
from .cell import Cell, Code, Problem, Solver, find_method
from .labels import filled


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


def rows(experiment: Experiment) -> list[Row]:
    """With a name, `solver` is one more row. Without one, its settings outrank those of every row."""
    found = [_row(key, entry) for key, entry in experiment.solvers.items() if entry is not None]
    if "name" in experiment.solver:
        found.append(_row("solver", experiment.solver, guest=bool(found)))
    else:
        _require_known(experiment.solver, [row.method for row in found])
        for row in found:
            row.parameters.update(row.known(experiment.solver))
    require_shared(experiment.each_solver, found)
    return found


def require_shared(shared: Entry, among: list[Row]) -> None:
    """A paper's shared settings may outnumber the methods of one table, but some method must have each."""
    if any(all(key not in row.known(shared) for row in among) for key in shared):
        _require_known(shared, [*(row.method for row in among), *map(registry.find, registry.names())])


def cells(row: Row, problem: Problem, shared: Entry, stop: Entry, scale: str) -> Iterator[Cell]:
    """The row's own parameters and rule outrank the `shared` ones and `stop`."""
    method = row.method
    for point, rule in product(points(row.known(shared) | row.parameters, scale), points(stop | row.stop, scale)):
        parameters, rule = bind(method.name, method.setup, point), Stop.of(**rule)
        if scale == "quick":
            parameters, rule = quick.fitted(parameters, problem.parameters), quick.capped(rule)
        label = filled(row.label or method.name, parameters)
        yield Cell(problem, Solver(method.name, label, label, parameters, row.code, row.guest), rule)


def _row(key: str, entry: Entry, guest: bool = False) -> Row:
    parameters = dict(entry)
    name, code = _source(key, parameters.pop("name", key))
    label, stop = parameters.pop("label", None), nested("a solver's stop", parameters.pop("stop", None))
    return Row(name, code, label, parameters, stop, guest)


def _source(key: str, given: Any) -> tuple[str, Code]:
    if isinstance(given, Method):
        return given.name, None if given.module else Attachment(given, key)
    if callable(given):
        raise InputError(f"the solver {key} is a plain function; decorate it with @method(solves=...)")
    return str(given), plugin(str(given))


def _require_known(settings: Entry, methods: list[Method]) -> None:
    known = {key for method in methods for key in declared(method.setup)}
    for key in settings.keys() - known:
        raise unknown("solver parameter", key, known)
