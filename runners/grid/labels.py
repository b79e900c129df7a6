"""Labels: filled in from a cell's values, and made unique in its grid."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import asdict, replace
from typing import Any

from ...reports.maths import COMMANDS, SPAN
from .cell import Cell, Problem

# What may precede a {name} in a formula. An @ stands for a closed group.
FONT_OR_ACCENT = re.compile(
    rf"\\(?!sqrt|[dt]?frac)({'|'.join(COMMANDS)}|math[a-z]+|text[a-z]{{2}}|ddot|check|breve|underline)$"
)
TAKES_A_VALUE = re.compile(r"\\(sqrt(\[[^]]*\])?|([dt]?frac|binom) *(@|\w|\\[A-Za-z]+)?)$")


def filled(label: Any, values: Mapping[str, Any]) -> str:
    """With each {name} of a parameter replaced by its value."""
    label = str(label)

    def value(field: re.Match[str]) -> str:
        if field[1] not in values:
            return field[0]
        for span in SPAN.finditer(label):
            if span.start() < field.start() < span.end():
                return _in_maths(label[span.start() : field.start()], field[0], _text(values[field[1]]))
        return _text(values[field[1]])

    return re.sub(r"\{(\w+)\}", value, label)


def _in_maths(before: str, field: str, value: str) -> str:
    """Braces are TeX's too: those of an argument stay, and a font or an accent applies to the name itself."""
    before, groups = before.rstrip(), 1
    while groups:
        before, groups = re.subn(r"\{[^{}]*\}", "@", before)
    if FONT_OR_ACCENT.search(before):
        return field
    is_long_script = re.search(r"(?<!\\)[_^]$", before) and len(value) > 1
    would_join_a_command = re.search(r"\\[A-Za-z]+$", before) and value[:1].isalpha()
    return f"{{{value}}}" if is_long_script or would_join_a_command or TAKES_A_VALUE.search(before) else value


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
