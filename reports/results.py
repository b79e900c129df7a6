"""`Results`, which users get: a run's data, with methods that make its tables and figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .data import RunData
from .judging import claims, published, verdicts
from .judging.claims import Finding
from .notes import mark
from .schema import FIRST_METRICS, SCHEMAS, frame

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .tables.table import Table


@dataclass(frozen=True, repr=False)
class Results(RunData):
    """One data frame for each Parquet file, and in `run` the config, versions and machine."""

    @classmethod
    def of(
        cls, run: dict[str, Any], rows: Mapping[str, Sequence[Mapping[str, Any]]], folder: Path | None = None
    ) -> "Results":
        """From what was measured, by our own clock, and what was published."""
        metrics = run.get("metrics", FIRST_METRICS)
        measured = cls(run, folder=folder, **{name: frame(name, rows.get(name, ()), metrics) for name in SCHEMAS})
        experiment = measured.experiment
        numbers = published.matched(measured.published, measured.trials, measured.properties)
        results = replace(
            measured._with_times("own", experiment.clock),
            published=numbers,
            scorecard=frame("scorecard", verdicts.score(measured.trials, numbers, experiment)),
        )
        object.__setattr__(results, "claims", claims.as_frame(results._findings))  # a copy would judge them again
        return results

    def table(self, **view: Any) -> "Table":
        """Its `.latex`, `.markdown` and `.csv` are text. The keywords are those of `view`, such as speedup="rk"."""
        from .views import table

        return table(self, view)

    def figure(self, **view: Any) -> "Figure":
        """The keywords are those of `view`, such as width="column", or those of one panel, such as plot="heatmap"."""
        from .views import figure

        return figure(self, view)

    def failures(self) -> list[str]:
        """Each message of the trials that ended in an error, with one cell in which it arose."""
        failed = self.trials.loc[self.trials["status"] == "error"].drop_duplicates("message")
        messages = [f"{t['label']} on {t['problem']}: {t['message']}" for t in failed.to_dict("records")]
        return messages + self.run.get("failures", [])

    @cached_property
    def _findings(self) -> list[Finding]:
        return claims.of_run(self)

    def __repr__(self) -> str:
        size = f"{len(self.summary)} cells, {len(self.trials)} trials"
        return f"<Results of {self.name}{mark(self)}: {size}, in {self.folder}>"

    def _repr_html_(self) -> str:
        from .views import as_fragment

        return as_fragment(self, self._findings)
