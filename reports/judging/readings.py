"""Which runs count under each reading of their papers, and what explains the counts that differ."""

from collections.abc import Sequence
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from ...conf.files import natural
from ...conf.readings import READINGS, Cause, Reading, selections, within
from ..data import RunData
from . import claims
from .claims import Finding

Run = TypeVar("Run", bound=RunData)


class Difference(NamedTuple):
    """A count that differs from the published one."""

    problem: str
    label: str
    causes: Sequence[Cause]
    mended: bool = False  # it agrees under the fitted reading

    @property
    def is_unexplained(self) -> bool:
        return not (self.causes or self.mended)


class Readings(Generic[Run]):
    """The runs that kept to their protocol, paper by paper. Of two runs of one experiment, that with more trials."""

    def __init__(self, runs: Sequence[Run]) -> None:
        kept = [run for run in sorted(runs, key=lambda run: len(run.trials)) if run.follows_protocol]
        best = {(_identity(run), run.reading): run for run in kept}
        self.runs = sorted(best.values(), key=lambda run: (not total(run), total(run), *order(run)))
        self.shown = READINGS if any(run.reading == "fitted" for run in self.runs) else READINGS[:1]
        self.experiments: list[dict[Reading, Run]] = []  # each one's run under each reading that it has
        for identity in dict.fromkeys(map(_identity, self.runs)):
            own: dict[Reading, Run] = {one: best[identity, one] for one in READINGS if (identity, one) in best}
            if "fitted" in self.shown and "fitted" not in own and not self._is_changed(own["text"]):
                own["fitted"] = own["text"]
            self.experiments.append(own)

    def _is_changed(self, run: Run) -> bool:
        """Results may be older than a change, which other runs of their paper then tell of."""
        experiment = run.experiment
        others = [other.experiment for other in self.runs if other.experiment.paper == experiment.paper]
        named = [one for other in others for change in other.fitted for one in selections(change.cells) if one.source]
        return bool(experiment.fitted_changes or (experiment.about and within(list(named), experiment.source)))

    def under(self, reading: Reading) -> list[Run]:
        return [own[reading] for own in self.experiments if reading in own]

    def lacking(self, reading: Reading) -> list[Run]:
        """A run of each experiment that has none under this reading."""
        return [either(own) for own in self.experiments if reading not in own]

    @cached_property
    def findings(self) -> dict[Reading, list[Finding]]:
        text = claims.of_runs(self.under("text"))
        return {"text": text, "fitted": claims.of_runs(self.under("fitted"), known=text)}

    @property
    def side_by_side(self) -> list[Finding]:
        """Each claim under the text, followed by itself under the fitted reading if that changes its runs."""
        found = self.findings["text"] + [finding for finding in self.findings["fitted"] if finding.reading == "fitted"]
        papers, identities = [finding.paper for finding in found], [finding.identity for finding in found]
        return sorted(found, key=lambda finding: (papers.index(finding.paper), identities.index(finding.identity)))


def differences(run: RunData, fitted: RunData | None = None) -> list[Difference]:
    """`fitted` is the run that counts for the same experiment under that reading."""
    experiment, found = run.experiment, []
    series = dict(zip(run.summary["label"], run.summary["series"], strict=True))
    mended = _cells(fitted, differing=False) if fitted else []
    causes = [cause for cause in experiment.causes if claims.applies(cause, [run])]
    for problem, label in _cells(run, differing=True):
        own = [
            cause
            for cause in causes
            if any(one.holds(problem, label, series[label]) for one in within(cause.cells, experiment.source))
        ]
        found.append(Difference(problem, label, own, (problem, label) in mended))
    return found


def in_words(cells: Sequence[Difference]) -> str:
    """Such as: SKM, GSKM on ash219, ash958; RP on well1033."""
    problems: dict[str, list[str]] = {}
    for cell in cells:
        problems.setdefault(cell.label, []).append(cell.problem)
    labels: dict[str, list[str]] = {}
    for label, own in problems.items():
        labels.setdefault(", ".join(own), []).append(label)
    return "; ".join(f"{', '.join(own)} on {names}" for names, own in labels.items())


def either(own: dict[Reading, Run]) -> Run:
    return next(iter(own.values()))


def order(run: RunData) -> tuple[str, bool, str, bool]:
    experiment = run.experiment
    return experiment.paper, experiment.view.kind == "figure", natural(experiment.name), run.reading == "fitted"


def total(run: RunData) -> str:
    """The name under which its paper is added up with others."""
    return (run.experiment.about and run.experiment.about.total) or ""


def _identity(run: RunData) -> tuple[str, str, str | None]:
    return run.experiment.paper, run.experiment.source, run.experiment.file


def _cells(run: RunData, differing: bool) -> list[tuple[str, str]]:
    chosen = run.scorecard.loc[(run.scorecard["verdict"] == "differs") == differing]
    return list(zip(chosen["problem"], chosen["label"], strict=True))
