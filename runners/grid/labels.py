"""Labels: filled in from a cell's values, and made unique in its grid."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import asdict, replace
from typing import Any

from .cell import Cell, Problem


def filled(label: Any, values: Mapping[str, Any]) -> str:
    """With each {name} of a parameter replaced by its value."""
    return re.sub(r"\{(\w+)\}", lambda field: _text(values.get(field[1], field[0])), str(label))


def distinct(grid: list[Cell]) -> list[Cell]:
    """The grid without repeats. Problems or solvers that share a label get what sets them apart appended."""
    suffixes = _suffixes([(cell.problem.label, _problem_values(cell.problem)) for cell in grid])
    grid = [replace(cell, problem=_extended(cell.problem, end)) for cell, end in zip(grid, suffixes, strict=True)]
    suffixes = _suffixes([(_labels(cell), _solver_values(cell)) for cell in grid])
    grid = [replace(cell, solver=_extended(cell.solver, end)) for cell, end in zip(grid, suffixes, strict=True)]
    first: dict[Hashable, Cell] = {}
    for cell in grid:
        first.setdefault(_labels(cell), cell)
    return list(first.values())


def _labels(cell: Cell) -> tuple[str, str | None]:
    return cell.problem.label, cell.solver and cell.solver.label


def _extended(part: Any, suffix: str) -> Any:
    return part and replace(part, label=part.label + suffix)


def _problem_values(problem: Problem) -> dict[str, Any]:
    origin = {"file": problem.code.path} if problem.code else {}
    return {"name": problem.name, **problem.description(), "group": problem.group, **origin}


def _solver_values(cell: Cell) -> dict[str, Any]:
    if (solver := cell.solver) is None:
        return {}
    return {"name": solver.name, **solver.parameters, **asdict(cell.stop), "file": solver.code and solver.code.path}


def _suffixes(items: list[tuple[Hashable, dict[str, Any]]]) -> list[str]:
    """For each (label, values), the values on which the items of that label disagree, as text."""
    seen: dict[tuple[Hashable, str], set[str]] = {}
    for label, values in items:
        for key, value in values.items():
            seen.setdefault((label, key), set()).add(repr(value))
    return [
        "".join(f" {key}={_text(value)}" for key, value in values.items() if len(seen[label, key]) > 1)
        for label, values in items
    ]


def _text(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)
