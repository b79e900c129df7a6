"""A run's results: data frames, and the tables and figures that are made of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..conf.checking import build, plain
from ..conf.papers import Clock
from ..conf.settings import Experiment
from ..conf.views import View
from ..problems.support.parameters import checked
from .judging import claims, published, verdicts
from .schema import SCHEMAS, frame
from .summary import rebilled, summarise

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .tables.table import Table


@dataclass(frozen=True, repr=False)
class Results:
    """One data frame for each Parquet file, and in `run` the config, versions and machine."""

    run: dict[str, Any]
    trials: pd.DataFrame
    summary: pd.DataFrame
    curves: pd.DataFrame
    scorecard: pd.DataFrame
    properties: pd.DataFrame
    solutions: pd.DataFrame
    published: pd.DataFrame = field(default_factory=lambda: frame("published", ()))
    claims: pd.DataFrame = field(default_factory=lambda: frame("claims", ()))
    folder: Path | None = None

    @classmethod
    def of(
        cls, run: dict[str, Any], rows: Mapping[str, Sequence[Mapping[str, Any]]], folder: Path | None = None
    ) -> "Results":
        """From what was measured, by our own clock, and what was published."""
        measured = cls(run, folder=folder, **{name: frame(name, rows.get(name, ())) for name in SCHEMAS})
        experiment = measured.experiment
        numbers = published.matched(measured.published, measured.trials, measured.properties)
        results = replace(
            measured._billed("own", experiment.clock),
            published=numbers,
            scorecard=frame("scorecard", verdicts.score(measured.trials, numbers, experiment)),
        )
        return replace(results, claims=claims.as_frame(claims.of_run(results)))

    def table(self, **view: Any) -> "Table":
        """Its `.latex`, `.markdown` and `.csv` are text. The keywords are those of `view`, such as speedup="rk"."""
        from .tables.layout import table

        return table(self.under(view.pop("clock", self.experiment.clock)), self._view(view))

    def figure(self, **view: Any) -> "Figure":
        """The keywords are those of `view`, such as width="column", or those of one panel, such as plot="heatmap"."""
        from .figures import draw

        results = self.under(view.pop("clock", self.experiment.figure_clock))
        if "plot" in view:
            whole = {key: view.pop(key) for key in ("width", "columns", "names") if key in view}
            view = {"panels": [view], **whole}
        return draw(results, self._view(view))

    def under(self, clock: Clock) -> "Results":
        """The same run, with its times by that clock."""
        if checked("clock", clock, Clock) == self.experiment.clock:
            return self
        run = self.run | {"config": self.config | {"clock": clock}}
        return replace(self._billed(self.experiment.clock, clock), run=run)

    def failures(self) -> list[str]:
        """Each message of the trials that ended in an error, with one cell in which it arose."""
        failed = self.trials.loc[self.trials["status"] == "error"].drop_duplicates("message")
        messages = [f"{t['label']} on {t['problem']}: {t['message']}" for t in failed.to_dict("records")]
        return messages + self.run.get("failures", [])

    @cached_property
    def experiment(self) -> Experiment:
        return build(Experiment, self.config)

    @property
    def config(self) -> dict[str, Any]:
        return self.run["config"]

    @property
    def name(self) -> str:
        return f"{self.experiment.paper}/{self.experiment.name}"

    @property
    def guests(self) -> set[str]:
        """The labels of the solver and the problem that the user added to an experiment."""
        return set(self.run["guests"])

    @property
    def follows_protocol(self) -> bool:
        return self.experiment.follows_protocol

    def _billed(self, old: Clock, new: Clock) -> "Results":
        trials, curves = rebilled(self.trials, self.curves, old, new)
        return replace(self, trials=trials, curves=curves, summary=frame("summary", summarise(trials)))

    def _view(self, changes: Mapping[str, Any]) -> View:
        return build(View, plain(self.experiment.view) | plain(changes), "view")

    def __repr__(self) -> str:
        return f"<Results of {self.name}: {len(self.summary)} cells, {len(self.trials)} trials, in {self.folder}>"

    def _repr_html_(self) -> str:
        from .page import fragment

        return fragment(self)
