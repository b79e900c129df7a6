"""Rows times columns."""

from collections.abc import Iterator

from ...conf.settings import Experiment
from ...problems.support.errors import InputError
from ...solvers.core.stopping import Stop
from . import rows
from .cell import Cell
from .columns import columns
from .labels import distinct


def grid(experiment: Experiment) -> list[Cell]:
    """The cells of an experiment, and of the further points of its sweep."""
    if not experiment.view.needs_trials:
        return []
    return distinct([cell for point in (experiment, *experiment.sweep) for cell in _cells(point)])


def _cells(experiment: Experiment) -> Iterator[Cell]:
    solvers = rows.rows(experiment)
    has_problem = experiment.problems or "name" in experiment.problem
    if not has_problem or not (solvers or experiment.properties):
        raise InputError("name a solver and a problem, as in solver=skm problem=gaussian, or an experiment")
    for column in columns(experiment, solvers[0].method.solves if solvers else None):
        if experiment.properties:
            yield Cell(column.problem, None, Stop())
        rows.require_shared(column.solver, solvers)
        shared, stop = experiment.each_solver | column.solver, experiment.stop | column.stop
        for row in solvers:
            yield from rows.cells(row, column.problem, shared, stop, experiment.scale)
