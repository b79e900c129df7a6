"""An experiment: every setting, with its type and its default. The docstring of `run` explains them."""

from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Annotated, Any, Literal

from ..problems.support.errors import InputError
from ..problems.support.parameters import Count, Natural, Positive, Within
from .checking import plain
from .papers import Claim, Clock, Paper
from .readings import CellCause, Change, Reading, within
from .views import View

Entry = dict[str, Any]  # a name and its parameters, which are checked against that solver's or problem's signature

AD_HOC, CUSTOM = "runs", "custom"  # in place of a paper: a run without an experiment, and a file of the user's


@dataclass(frozen=True, kw_only=True)
class Backend:
    name: Literal["local", "dask"] = "local"
    address: str | None = None
    timeout: Positive = 30

    def __post_init__(self) -> None:
        if self.address and self.name == "local":
            raise InputError("backend.address needs backend=dask")


@dataclass(frozen=True, kw_only=True)
class Data:
    """Where data is looked for and downloaded from. The defaults are those of `DataStore`."""

    folders: list[str] = field(default_factory=list)
    urls: dict[str, str] = field(default_factory=dict)


def _default_stop() -> Entry:
    return {"rule": "auto", "tol": 1e-8, "max_iter": None, "max_seconds": 60}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What a YAML file, the command line and the keywords of `run` can set."""

    # The grid. `solver` and `problem` join it, or without a name change all of its entries.
    solvers: dict[str, Entry | None] = field(default_factory=dict)
    problems: list[Entry] = field(default_factory=list)
    solver: Entry = field(default_factory=dict)
    problem: Entry = field(default_factory=dict)
    each_solver: Entry = field(default_factory=dict)
    each_problem: Entry = field(default_factory=dict)
    properties: list[str] = field(default_factory=list)
    stop: Entry = field(default_factory=_default_stop)
    budget: Entry = field(default_factory=dict)  # iterations, passes or seconds
    trials: Count = 1
    seed: Natural = 0
    scale: Literal["paper", "quick"] = "paper"
    quick: dict[str, Any] = field(default_factory=dict)
    reading: Reading = "text"
    fitted: list[Change] = field(default_factory=list)

    # What is recorded, shown and judged.
    clock: Clock = "own"
    samples: Annotated[int, Within("[1, 200]")] = 5
    metrics: list[Any] = field(default_factory=list)  # built-in names, FILE.py:NAME, or functions
    satisfied: bool = False  # the same as that name among the metrics
    keep: Literal["solution", "iterates"] | None = None
    statistic: Literal["median", "mean"] = "median"
    title: str | None = None
    caption: str | None = None
    view: View = field(default_factory=View)
    published: str | None = None
    claims: list[Claim] = field(default_factory=list)
    causes: list[CellCause] = field(default_factory=list)

    # How and where it runs.
    jobs: Count | Literal[-1] = -1
    backend: Backend = field(default_factory=Backend)
    fresh: bool = False
    dry_run: bool = False
    results: str = "results"
    out: str | None = None
    store: str | None = None
    data: Data = field(default_factory=Data)


@dataclass(frozen=True, kw_only=True)
class Experiment(Settings):
    """Checked settings, and where they came from."""

    paper: str = AD_HOC
    name: str = ""
    about: Paper | None = None
    file: str | None = None  # a user's YAML file, as seen from the root of the results
    changes: list[str] = field(default_factory=list)  # the settings that depart from the protocol
    planned_trials: Count = 1
    figure_clock: Clock = "own"  # `clock` if that was given, and otherwise the paper's

    # These say how it was asked for, and are not stored with the settings.
    command: str = ""
    subfolder: str = ""
    sweep: list[Any] = field(default_factory=list)  # further experiments, whose grids join this one's
    has_own_grid: bool = True  # no row or column was added, dropped, changed or shrunk from outside its file

    @property
    def source(self) -> str:
        """The name by which its paper knows it."""
        return PurePath(self.file).stem if self.file else self.name

    @property
    def fitted_changes(self) -> list[Change]:
        """Those that change it. The others of `fitted` were only fitted on its cells, or predicted them."""
        return [change for change in self.fitted if within(change.cells, self.source)]

    @property
    def is_built_in(self) -> bool:
        return self.paper not in (AD_HOC, CUSTOM) and self.file is None

    @property
    def follows_protocol(self) -> bool:
        return self.scale == "paper" and not self.changes

    @property
    def has_two_clocks(self) -> bool:
        """Whether its paper billed the stopping test, or the user asked for that."""
        return "paper" in (self.clock, self.about and self.about.clock)

    def stored(self) -> dict[str, Any]:
        """As plain data, without the places of this machine's files."""
        left_out = ("data", "published", "command", "subfolder", "sweep", "has_own_grid")
        return {key: value for key, value in plain(self).items() if key not in left_out}
