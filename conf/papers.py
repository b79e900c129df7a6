"""A paper is data: a folder of experiments, with its numbers and its claims. See docs/reference/papers.md."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal

from ..problems.support.errors import InputError
from ..problems.support.parameters import Finite, Positive, Within
from .checking import build, listed
from .files import read_yaml
from .readings import Cause, CellCause, Change

ABOUT = "_about.yaml"

Clock = Literal["own", "paper"]
CLOCKS_AND_COUNTS = ("iterations", "passes", "own", "paper")
Cells = str | dict[str, Any] | list[str | dict[str, Any]]  # by label, or by conditions on variables


@dataclass(frozen=True, kw_only=True)
class Claim:
    """In a `share` of the cases, the best of the cells `winner` costs less than each of the cells `over`."""

    text: str
    winner: Cells | None = None
    over: Cells | None = None  # all the others by default
    order: dict[str, list[Any]] | None = None  # in place of both: a variable's values, each cheaper than the next
    source: str | list[str] | None = None  # the experiments, such as table3 or fig5
    where: dict[str, Any] = field(default_factory=dict)
    per: list[str] = field(default_factory=lambda: ["source", "problem"])  # the variables that make a case
    share: Literal["all", "nearly all", "most", "some"] = "nearly all"
    each: bool = False  # every winner must win, not only the best
    factor: Positive = 1.0  # by which it must win
    within: Annotated[float, Within("(1, inf)")] | None = None  # in place of winning: to be this close
    until: dict[str, Finite | None] | None = None  # a point of the curve, at which to compare in place of the end
    measures: list[str] = field(default_factory=lambda: list(CLOCKS_AND_COUNTS))  # or error, success, or metrics
    quantity: str | None = None  # what the paper speaks of; by default its times, if any
    note: str | None = None
    place: str | None = None  # where the paper says it, such as section 4.2
    cause: Cause | list[Cause] | None = None  # of its failing

    def __post_init__(self) -> None:
        if self.order is None and self.winner is None:
            raise InputError(f"the claim '{self.text}' needs a winner, or an order")
        if self.order is not None and (self.winner, self.over) != (None, None):
            raise InputError(f"the claim '{self.text}' takes an order in place of winner and over, not beside them")
        if self.order is not None and [len(values) > 1 for values in self.order.values()] != [True]:
            raise InputError(f"the claim '{self.text}' must order two or more values of one variable")
        if self.until is not None and sum(value is not None for value in self.until.values()) != 1:
            raise InputError("a claim's until takes either error or one metric, such as satisfied")

    @property
    def goal(self) -> tuple[str, float] | None:
        """The quantity of `until`, and its value."""
        return next(((name, value) for name, value in (self.until or {}).items() if value is not None), None)

    @property
    def contests(self) -> list[tuple[Cells, Cells | None]]:
        """Each winner with its rivals."""
        if self.winner is not None:
            return [(self.winner, self.over)]
        [(variable, values)] = (self.order or {}).items()
        return [({variable: cheaper}, {variable: dearer}) for cheaper, dearer in pairwise(values)]

    @property
    def sources(self) -> list[str]:
        return listed(self.source)


@dataclass(frozen=True, kw_only=True)
class Paper:
    """The file _about.yaml, which makes its folder a paper."""

    title: str
    summary: str | None = None  # a few sentences for the top of the report
    published: str | None = None
    claims: list[Claim] = field(default_factory=list)
    fitted: list[Change] = field(default_factory=list)
    causes: list[CellCause] = field(default_factory=list)
    clock: Clock = "own"  # the one that the paper's own times were taken by
    total: str | None = None  # the scorecard adds up the papers that share this name

    @classmethod
    def of(cls, folder: Path) -> "Paper | None":
        file = folder / ABOUT
        if not file.exists():
            return None
        paper = build(cls, read_yaml(file), str(file))
        for claim in paper.claims:
            if not claim.sources:
                raise InputError(f"{file}: the claim '{claim.text}' needs a source, such as table1")
        for entry in (*paper.fitted, *paper.causes):
            if not all(selection.source for selection in entry.named):
                raise InputError(f"{file}: '{entry.text}' needs a source for all its cells, as in cells: table1")
        return replace(paper, published=paper.published and str(folder / paper.published))

    def claims_on(self, experiment: str) -> list[Claim]:
        return [claim for claim in self.claims if experiment in claim.sources]

    def heading(self) -> "Paper":
        """What an experiment keeps of its paper, besides what it says of that experiment."""
        return replace(self, published=None, claims=[], fitted=[], causes=[])
