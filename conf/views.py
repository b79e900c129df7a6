"""How results are to be shown. The docstrings of `Results.table` and `Results.figure` explain each key."""

from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from ..problems.support.errors import InputError, unknown
from ..problems.support.parameters import Count, Positive

Cost = Literal["cpu", "iterations", "passes"]
Plot = Literal["curves", "sweep", "heatmap", "properties", "image", "profile", "plane", "formula", "performance"]
Scale = Literal["linear", "log", "symlog", "logit", "asinh"]

LINES = ("IT", "CPU", "passes", "spread", "clocks", "verdict", "success")  # of a table, besides errors and metrics
NEEDS = {"sweep": ("x",), "heatmap": ("x", "y"), "properties": ("x", "quantities"), "formula": ("name", "with_")}
CHOICES = {
    "curves": {"x": ("iteration", *get_args(Cost))},
    "performance": {"y": get_args(Cost)},
    "image": {"show": ("x", "exact", "b")},
    "formula": {"name": ("gain", "gskm_region", "paskm_region")},
}


@dataclass(frozen=True, kw_only=True)
class Axes:
    """An entry of view.panels: one pair of axes, or with `split` several."""

    plot: Plot
    x: str | list[str] | None = None
    y: str | None = None
    z: str | None = None
    by: str | None = None
    split: list[str] = field(default_factory=list)
    where: dict[str, Any] = field(default_factory=dict)
    show: str | None = None
    quantities: list[str] | None = None
    name: str | None = None
    with_: dict[str, Any] | None = None

    title: str | None = None
    xlabel: str | None = None
    ylabel: str | None = None
    xscale: Scale | None = None
    yscale: Scale | None = None
    xlim: list[float | None] | None = None
    ylim: list[float | None] | None = None

    def __post_init__(self) -> None:
        for key in NEEDS.get(self.plot, ()):
            if getattr(self, key) is None:
                raise InputError(f"the plot '{self.plot}' needs a value for '{key.rstrip('_')}'")
        for key, choices in CHOICES.get(self.plot, {}).items():
            if getattr(self, key) not in (None, *choices):
                raise unknown(f"{key} of the plot '{self.plot}'", getattr(self, key), choices)
        for limits in (self.xlim, self.ylim):
            if limits is not None and len(limits) != 2:
                raise InputError(f"xlim and ylim take two numbers, not {limits}")

    @property
    def shows_time(self) -> bool:
        shown = {"curves": self.x, "sweep": self.y or "cpu", "heatmap": self.z}
        return shown.get(self.plot) == "cpu"


@dataclass(frozen=True, kw_only=True)
class View:
    kind: Literal["table", "figure", "leaderboard"] = "table"
    measure: str | None = None  # what methods are compared by: by default cpu, or under a budget the error

    transpose: bool = False
    rows: list[str] | None = None
    speedup: str | None = None
    versus: str | None = None
    bold: bool | None = None  # by default only under a budget
    label: str | None = None

    panels: list[Axes] = field(default_factory=list)
    columns: Count | None = None
    width: Literal["column", "page"] | Positive | None = None
    names: dict[str, str] = field(default_factory=dict)

    @property
    def cost(self) -> str:
        """Of a speed-up, a leaderboard's order and a performance profile."""
        return self.measure if self.measure and self.measure in get_args(Cost) else "cpu"

    @property
    def has_figure(self) -> bool:
        return self.kind == "figure" or bool(self.panels)

    @property
    def shown(self) -> list[Axes]:
        """The panels, which by default are the error against iterations and time."""
        return self.panels or [Axes(plot="curves", x=x, split=["problem"]) for x in ("iteration", "cpu")]

    @property
    def needs_trials(self) -> bool:
        """False for a figure of formulas alone."""
        return self.kind != "figure" or any(axes.plot != "formula" for axes in self.shown)
