"""`Results`, which users get: a run's data, with methods that make its tables and figures."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..conf.papers import Clock
from ..conf.references import bibtex
from ..conf.views import Plot, Scale
from ..problems.support.defaults import DEFAULT, given
from . import views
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
    """What `run` and `load_results` return. In a notebook it shows its table and its figure.

    Attributes
    ----------
    trials, summary, curves : DataFrame
        A row for each trial, for each cell, and for each sample of a trial's curve.
    scorecard, published, claims : DataFrame
        The verdicts on a paper's counts, its numbers, and the verdicts on its claims.
    properties, solutions : DataFrame
        Empty unless the run asked for them.
    run : dict
        The command, the settings, the versions and the machine.
    metrics : dict
        For each metric that was recorded, whether more of it is better.
    reading : str
        "text" or "fitted".
    folder : Path
        Where it is stored.
    """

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

    def table(
        self,
        *,
        rows: Sequence[str] | None = DEFAULT,
        speedup: str | None = DEFAULT,
        versus: str | None = DEFAULT,
        measure: str | None = DEFAULT,
        bold: bool | None = DEFAULT,
        transpose: bool = DEFAULT,
        kind: Literal["table", "leaderboard"] = DEFAULT,
        label: str | None = DEFAULT,
        clock: Clock = DEFAULT,
        **others: Any,
    ) -> "Table":
        """Make a table, with methods down and problems across. What you leave out is as in the run's ``view``.

        Parameters
        ----------
        rows : list of str, optional
            The lines of each method: "IT", "CPU", "passes", "spread" (their quartiles), "clocks" (the time by the
            other clock), "error", "truth" (the error against the true signal), "success", "verdict" or a metric.
        speedup : str, optional
            A method's label, for a line with its cost over each one's.
        versus : str, optional
            A method's label, for a line with each one's win, tie or loss against it. Under a budget it is the first
            method, and "" drops the line.
        measure : str, default "cpu"
            What those two lines and a leaderboard compare: "cpu", "iterations" or "passes". For `versus` it may also
            be "error", "success" or a metric. Under a budget it is the error by default.
        bold : bool, optional
            Set the best entry for each problem in bold, as is the default under a budget. A cost counts only if the
            method solved the problem.
        transpose : bool, default False
            Problems down and methods across.
        kind : {"table", "leaderboard"}, default "table"
            A leaderboard ranks the methods in each ``group`` of problems.
        label : str, optional
            For LaTeX to refer to it; ``tab:NAME`` by default.
        clock : {"own", "paper"}, optional
            By default the run's.
        **others
            The keys of a view that only figures use. Any other name is refused.

        Returns
        -------
        table
            Its ``latex``, ``markdown`` and ``csv`` are text.

        Examples
        --------
        >>> import kaczbench as kb
        >>> results = kb.run(solvers=["rk", "gtrk"], problems=[{"name": "gaussian", "n": 10}], trials=3, jobs=1)
        >>> "speed-up" in results.table(speedup="rk", bold=True).latex
        True
        """
        return views.table(self, given(locals()))

    def figure(
        self,
        *,
        plot: Plot = DEFAULT,
        x: str | Sequence[str] = DEFAULT,
        y: str = DEFAULT,
        z: str = DEFAULT,
        by: str = DEFAULT,
        split: Sequence[str] = DEFAULT,
        where: Mapping[str, Any] = DEFAULT,
        show: Literal["x", "exact", "b"] = DEFAULT,
        quantities: Sequence[str] = DEFAULT,
        title: str = DEFAULT,
        xlabel: str = DEFAULT,
        ylabel: str = DEFAULT,
        xscale: Scale = DEFAULT,
        yscale: Scale = DEFAULT,
        xlim: Sequence[float | None] = DEFAULT,
        ylim: Sequence[float | None] = DEFAULT,
        panels: Sequence[Mapping[str, Any]] = DEFAULT,
        columns: int | None = DEFAULT,
        width: Literal["column", "page"] | float | None = DEFAULT,
        names: Mapping[str, str] = DEFAULT,
        clock: Clock = DEFAULT,
        **others: Any,
    ) -> "Figure":
        """Draw the run's own figure, or else the error against iterations and time. With `plot`, draw that instead.

        A variable is any parameter of a method or a problem, "tol", "problem", "series" (the method), "label" or
        "group". A quantity is "cpu", "iterations", "passes", "error", "truth", "success" or a metric.

        Parameters
        ----------
        plot : str, optional
            "curves", "sweep", "heatmap", "image", "profile", "performance", "properties", "plane" or "formula". If
            you give any keyword from `x` to `ylim`, it is "curves" by default.
        x, y, z : str, optional
            Curves have a quantity `y` against "iteration", "passes" or "cpu". A sweep has a quantity `y` against a
            variable `x`. A heat map has a quantity `z` over two variables.
        by : str, optional
            One line for each value of this variable, besides one for each method.
        split : list of str, optional
            One panel for each combination of these variables.
        where : dict, optional
            Only the cells in which a variable has a value, is in a list, or lies in ``{"min": ..., "max": ...}``.
        show : {"x", "exact", "b"}, default "x"
            What an image shows.
        quantities : list of str, optional
            The properties of the matrix that "properties" draws.
        title, xlabel, ylabel, xscale, yscale, xlim, ylim : optional
            As in matplotlib.
        panels : list of dict, optional
            In place of `plot`: several plots over one legend, each a dict of the keywords above.
        columns : int, optional
            The panels in a row.
        width : {"column", "page"} or float, optional
            3.4 inches, 7 inches, or that many. The text is 8 points at that width.
        names : dict, optional
            What to call each variable.
        clock : {"own", "paper"}, optional
            By default that of the run's paper.
        **others
            The ``name`` and ``with`` of a formula, and the keys of a table. Any other name is refused.

        Returns
        -------
        matplotlib.figure.Figure
            To restyle, to draw on, or to ``savefig``.

        Examples
        --------
        >>> import kaczbench as kb
        >>> results = kb.run(solvers=["rk", "gtrk"], problems=[{"name": "gaussian", "n": 10}], trials=3, jobs=1)
        >>> results.figure(plot="curves", x="passes", width="column").savefig("convergence.pdf")
        """
        return views.figure(self, given(locals()))

    def bibtex(self) -> str:
        """Give the references of what the run used: its paper, its built-in methods, its data, and kaczbench.

        Returns
        -------
        str
            BibTeX entries. The command ``kaczbench cite FOLDER`` prints the same.

        Examples
        --------
        >>> import kaczbench as kb
        >>> results = kb.run(solvers=["rk"], problems=[{"name": "gaussian", "n": 10}], jobs=1)
        >>> print(results.bibtex())
        @misc{kaczbench,
        ...
        @article{Strohmer2009,
        ...
        """
        return bibtex(subjects(self))

    def failures(self) -> list[str]:
        """List the errors of the trials that failed.

        Returns
        -------
        list of str
            Each message once, with a cell in which it arose.

        Examples
        --------
        >>> import kaczbench as kb
        >>> kb.run(solvers=["rk"], problems=[{"name": "gaussian", "n": 10}], jobs=1).failures()
        []
        """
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
        return views.as_fragment(self, self._findings)


def subjects(results: RunData) -> set[str]:
    """What a run has to cite."""
    described = [*results.trials["problem_params"], *results.properties["problem_params"]]
    problems = {json.loads(text)["name"] for text in set(described)}
    paper = [results.experiment.paper] if results.experiment.is_built_in else []
    return {"kaczbench", *paper, *results.trials["solver"], *problems} - {*results.run.get("own_code", ())}
