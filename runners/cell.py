"""A cell of a grid: one problem, one solver and one stopping rule, under labels that identify it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from ..problems import catalogue
from ..problems.catalogue import Posing, Stored
from ..problems.family import Generator
from ..problems.plugins import Plugin
from ..solvers import registry
from ..solvers.core.method import Method
from ..solvers.core.stopping import Stop


@dataclass(frozen=True)
class Problem:
    name: str
    label: str
    parameters: Mapping[str, Any]
    posing: Posing
    plugin: Plugin | None
    group: str  # the leaderboard ranks each group apart
    guest: bool  # added to an experiment from the command line

    def family(self) -> Generator | Callable[..., Stored]:
        return find_family(self.name, self.plugin)

    def description(self) -> dict[str, Any]:
        return {**asdict(self.posing), **self.parameters}


@dataclass(frozen=True)
class Solver:
    name: str
    label: str  # unique in the grid
    series: str  # the label without the swept values: one colour in a figure
    parameters: Mapping[str, Any]
    plugin: Plugin | None
    guest: bool

    def method(self) -> Method:
        return find_method(self.name, self.plugin)


@dataclass(frozen=True)
class Cell:
    problem: Problem
    solver: Solver | None  # None: measure the matrix's properties
    stop: Stop


def find_method(name: str, file: Plugin | None) -> Method:
    return file.find(Method, "method") if file else registry.find(name)


def find_family(name: str, file: Plugin | None) -> Generator | Callable[..., Stored]:
    return file.find(Generator, "generator") if file else catalogue.find(name)


def distinct(grid: list[Cell]) -> list[Cell]:
    """The grid without repeats. Problems or solvers that share a label get what sets them apart appended."""
    grid = list({repr(cell): cell for cell in grid}.values())
    suffixes = _suffixes([(c.problem.label, {"name": c.problem.name, **c.problem.description()}) for c in grid])
    grid = [
        replace(cell, problem=replace(cell.problem, label=cell.problem.label + suffix))
        for cell, suffix in zip(grid, suffixes, strict=True)
    ]
    suffixes = _suffixes([_solver_identity(cell) for cell in grid])
    return [
        replace(cell, solver=cell.solver and replace(cell.solver, label=cell.solver.label + suffix))
        for cell, suffix in zip(grid, suffixes, strict=True)
    ]


def _solver_identity(cell: Cell) -> tuple[Any, dict[str, Any]]:
    if (solver := cell.solver) is None:
        return None, {}
    file = solver.plugin and solver.plugin.path
    settings = {"name": solver.name, **solver.parameters, **asdict(cell.stop), "file": file}
    return (cell.problem.label, solver.label), settings


def _suffixes(items: list[tuple[Any, dict[str, Any]]]) -> list[str]:
    """For each (label, values), the values on which the items of that label disagree, as text."""
    seen: dict[tuple[Any, str], set[str]] = {}
    for label, values in items:
        for key, value in values.items():
            seen.setdefault((label, key), set()).add(repr(value))
    return [
        "".join(f" {key}={_text(value)}" for key, value in values.items() if len(seen[label, key]) > 1)
        for label, values in items
    ]


def format_label(label: Any, values: Mapping[str, Any]) -> str:
    return re.sub(r"\{(\w+)\}", lambda field: _text(values.get(field[1], field[0])), str(label))


def _text(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)
