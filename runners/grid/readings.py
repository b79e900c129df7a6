"""The fitted reading of a grid. Its cells keep the labels and the seeds that they have under the text."""

import re
from dataclasses import asdict, replace

from ...conf.checking import listed
from ...conf.readings import Change, Selection, is_named, within
from ...conf.settings import Experiment
from ...problems import catalogue
from ...problems.support.errors import InputError, unknown
from ...problems.support.parameters import bind, declared
from ...reports.terminal import notice
from .cell import Cell
from .metrics import stop_of


def check(experiment: Experiment, cells: list[Cell]) -> None:
    """Refuse a change or a cause that names no cell, and a change that changes none."""
    for entry in (*experiment.fitted, *experiment.causes):
        try:
            for selection in within(list(entry.named), experiment.source):
                _check_names(selection, cells)
        except InputError as error:
            raise InputError(f"'{entry.text}' in {experiment.source}: {error}") from None
    for change in experiment.fitted_changes:
        before, cells = cells, _changed(cells, change, experiment)
        if cells == before:
            raise InputError(f"the fitted change '{change.text}' changes nothing in {experiment.source}")


def fitted(experiment: Experiment, cells: list[Cell]) -> list[Cell]:
    """With each change in turn."""
    for change in experiment.fitted_changes:
        for key in (*change.solver, *change.problem, *change.stop):
            for setting in experiment.changes:
                if re.search(rf"\b{re.escape(key)}'?[=:]", setting):
                    raise InputError(f"reading=fitted sets {key}, and so does {setting}; leave one of them out")
        before, cells = cells, _changed(cells, change, experiment)
        if cells == before:
            notice(f"the fitted change '{change.text}' changes no cell of this run")
    return cells


def _check_names(selection: Selection, cells: list[Cell]) -> None:
    problems = {cell.problem.label for cell in cells}
    labels = {name for cell in cells for name in _labels(cell)}
    for what, patterns, names in (("problem", selection.problem, problems), ("label", selection.label, labels)):
        for pattern in listed(patterns):
            if not any(is_named(name, pattern) for name in names):
                raise unknown(what, pattern, names)
    if not any(selection.holds(cell.problem.label, *_labels(cell)) for cell in cells):
        raise InputError(f"there is no cell in {selection}")


def _labels(cell: Cell) -> tuple[str, ...]:
    return (cell.solver.label, cell.solver.series) if cell.solver else ()


def _changed(cells: list[Cell], change: Change, experiment: Experiment) -> list[Cell]:
    own = within(change.cells, experiment.source)
    chosen = [any(one.holds(cell.problem.label, *_labels(cell)) for one in own) for cell in cells]
    known = {key for cell, yes in zip(cells, chosen, strict=True) if yes for key in _parameters(cell)}
    try:
        for key in change.solver.keys() - known if experiment.has_own_grid else ():
            raise unknown("solver parameter", key, known)
        return [_cell(cell, change) if yes else cell for cell, yes in zip(cells, chosen, strict=True)]
    except InputError as error:
        raise InputError(f"the fitted change '{change.text}' in {experiment.source}: {error}") from None


def _parameters(cell: Cell) -> set[str]:
    return set(declared(cell.solver.method().setup)) if cell.solver else set()


def _cell(cell: Cell, change: Change) -> Cell:
    """A method takes those settings that it has. What the user added to the experiment stays as it is."""
    problem, solver = cell.problem, cell.solver
    if change.problem and not problem.guest:
        family = (lambda: problem.held) if problem.held else problem.family()
        parameters, posing = catalogue.split(problem.name, family, problem.description() | change.problem)  # pyright: ignore
        if (parameters, posing) != (problem.parameters, problem.posing):
            seeded_by = problem.seeded_by or problem.parameters
            cell = replace(cell, problem=replace(problem, parameters=parameters, posing=posing, seeded_by=seeded_by))
    if solver is None:
        return cell
    own = {key: value for key, value in change.solver.items() if key in _parameters(cell)}
    if own and not solver.guest:
        parameters = bind(solver.name, solver.method().setup, {**solver.parameters, **own})
        cell = replace(cell, solver=replace(solver, parameters=parameters))
    return replace(cell, stop=stop_of(asdict(cell.stop) | change.stop, cell.metrics))
