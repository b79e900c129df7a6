"""The data of one run, which everything that judges, tabulates or draws takes as its input."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import pandas as pd

from ..conf.checking import build
from ..conf.papers import Clock
from ..conf.readings import Reading
from ..conf.settings import Experiment
from ..problems.support.parameters import checked
from .schema import FIRST_METRICS, frame
from .summary import change_clock, summarise


@dataclass(frozen=True, repr=False)
class RunData:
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
    def reading(self) -> Reading:
        return self.experiment.reading

    @property
    def guests(self) -> set[str]:
        """The labels of the solver and the problem that the user added to an experiment."""
        return set(self.run["guests"])

    @property
    def metrics(self) -> dict[str, bool]:
        """The name of each metric that was recorded, and whether more of it is better."""
        return self.run.get("metrics", FIRST_METRICS)

    @property
    def follows_protocol(self) -> bool:
        return self.experiment.follows_protocol

    def under(self, clock: Clock) -> Self:
        """Give the same run with its times by another clock. Nothing is run again.

        Parameters
        ----------
        clock : {"own", "paper"}
            "paper" bills a stopping test to every iteration.

        Returns
        -------
        Results
            With new trials, summary and curves.

        Examples
        --------
        >>> import kaczbench as kb
        >>> results = kb.run(solvers=["rk"], problems=[{"name": "gaussian", "n": 10}], jobs=1)
        >>> bool(results.under("paper").summary["cpu_median"][0] > results.summary["cpu_median"][0])
        True
        """
        if checked("clock", clock, Clock) == self.experiment.clock:
            return self
        run = self.run | {"config": self.config | {"clock": clock}}
        return replace(self._with_times(self.experiment.clock, clock), run=run)

    def _with_times(self, old: Clock, new: Clock) -> Self:
        trials, curves = change_clock(self.trials, self.curves, old, new)
        return replace(self, trials=trials, curves=curves, summary=summarise(trials, self.metrics))
