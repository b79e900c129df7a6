"""A cell of a grid: one problem, one solver and one stopping rule, under labels that identify it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from ...problems import catalogue
from ...problems.catalogue import Family, Posing, Stored
from ...problems.generators.family import Generator
from ...problems.metrics import Metric
from ...problems.support.plugins import Plugin
from ...solvers import registry
from ...solvers.core.method import Method
from ...solvers.core.stopping import Budget, Stop
from ..serialization import Attachment
from .metrics import user_code

Code = Plugin | Attachment | None  # a user's file, an object of theirs, or None for what is built in


@dataclass(frozen=True)
class Problem:
    name: str
    label: str
    parameters: Mapping[str, Any]
    posing: Posing
    code: Code
    group: str  # the leaderboard ranks each group apart
    guest: bool  # added to an experiment by `problem=`
    held: Stored | None = None  # a system or a matrix that was given in memory
    seeded_by: Mapping[str, Any] | None = None  # the parameters of the text reading, where the fitted one has others
    seed_name: str = ""  # in place of `name`, for what is held

    def family(self) -> Family:
        return find_family(self.name, self.code)

    def description(self) -> dict[str, Any]:
        return {**asdict(self.posing), **self.parameters}


@dataclass(frozen=True)
class Solver:
    name: str
    label: str  # unique in the grid
    series: str  # the label without the swept values: one colour in a figure
    parameters: Mapping[str, Any]
    code: Code
    guest: bool

    def method(self) -> Method:
        return find_method(self.name, self.code)


@dataclass(frozen=True)
class Cell:
    problem: Problem
    solver: Solver | None  # None: measure the matrix's properties
    stop: Stop  # its rule may be the name of one of the metrics
    metrics: tuple[Metric, ...] = ()
    budget: Budget | None = None

    @property
    def runs_user_code(self) -> bool:
        """As its method or as a metric."""
        return bool(self.solver and (self.solver.code or any(map(user_code, self.metrics))))

    @property
    def has_user_code(self) -> bool:
        return bool(self.problem.code) or self.runs_user_code

    def stop_with_metric(self) -> Stop:
        """As the solvers take it."""
        return replace(self.stop, rule=next((m for m in self.metrics if m.name == self.stop.rule), self.stop.rule))


def find_method(name: str, code: Code) -> Method:
    return code.find(Method, "method") if code else registry.find(name)


def find_family(name: str, code: Code) -> Family:
    return code.find(Generator, "generator") if code else catalogue.find(name)
