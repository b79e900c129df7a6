"""Claims, tested on our trials under each measure, and on their paper's own numbers."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...conf.checking import listed
from ...conf.papers import CLOCKS_AND_COUNTS, Claim
from ...conf.readings import Cause, Reading
from .. import quantities
from ..data import RunData
from ..schema import frame
from . import pairs, published
from .cases import Case, Key, cases
from .pairs import Costs, Outcome

ENOUGH: dict[str, Callable[[int, int], bool]] = {
    "all": lambda count, total: count == total,
    "nearly all": lambda count, total: 10 * count >= 9 * total,
    "most": lambda count, total: 2 * count > total,
    "some": lambda count, total: count > 0,
}

Runs = Mapping[str, RunData]  # by source


@dataclass(frozen=True)
class Finding:
    paper: str
    claim: Claim
    sources: list[str]  # those of the claim that were run
    outcomes: dict[str, Counter[Outcome]]  # by measure; empty if no case of the claim was run
    differing: int  # cells of its cases whose published counts we could not reproduce
    reading: Reading  # fitted if any of its runs is
    causes: list[Cause]  # those declared for that reading

    @property
    def identity(self) -> tuple[str, str]:
        return _identity(self.paper, self.claim, self.sources[0])

    @property
    def measured(self) -> list[str]:
        return [measure for measure in self.outcomes if measure != "published"]

    @property
    def worst(self) -> str | None:
        """Its worst verdict on our own trials."""
        verdicts = {self.verdict(measure) for measure in self.measured}
        return next((verdict for verdict in ("fails", "tie", "holds") if verdict in verdicts), None)

    def is_unexplained(self, others: Iterable["Finding"]) -> bool:
        """It fails without a cause, and the fitted reading, if that is among the `others`, does not mend it."""
        fitted = [other for other in others if other.reading == "fitted" and other.identity == self.identity]
        mended = any(other.sources == self.sources and other.worst in ("holds", "tie") for other in fitted)
        return self.worst == "fails" and not (self.causes or mended)

    def verdict(self, measure: str) -> str:
        """It holds if it wins enough of its cases, and fails if it would not even with all its ties."""
        count, enough = self.outcomes[measure], ENOUGH[self.claim.share]
        if enough(count["win"], count.total()):
            return "holds"
        return "tie" if enough(count["win"] + count["tie"], count.total()) else "fails"


def of_run(results: RunData) -> list[Finding]:
    """The claims that rest on this run alone."""
    experiment = results.experiment
    own = [claim for claim in experiment.claims if claim.sources in ([], [experiment.name])]
    if experiment.scale == "quick" or results.trials.empty:
        return []
    return [_finding(experiment.paper, claim, {experiment.name: results}) for claim in own]


def of_runs(runs: Sequence[RunData], known: Sequence[Finding] = ()) -> list[Finding]:
    """Every claim once, on all those of its sources that are among `runs`. `known` are findings under the text."""
    sources: dict[tuple[str, str], tuple[Claim, dict[str, RunData]]] = {}
    for run in runs:
        experiment = run.experiment
        for claim in experiment.claims:
            identity = _identity(experiment.paper, claim, experiment.name)
            sources.setdefault(identity, (claim, {}))[1][experiment.name] = run
    ready = {(finding.identity, finding.reading, *finding.sources): finding for finding in known}
    return [
        ready.get((identity, _reading(own.values()), *own)) or _finding(identity[0], claim, own)
        for identity, (claim, own) in sources.items()
    ]


def _identity(paper: str, claim: Claim, source: str) -> tuple[str, str]:
    return paper, repr(replace(claim, cause=None, place=None)) + ("" if claim.sources else source)


def _reading(runs: Iterable[RunData]) -> Reading:
    return "fitted" if any(run.reading == "fitted" for run in runs) else "text"


def applies(cause: Cause, runs: Sequence[RunData]) -> bool:
    """Runs that the fitted reading leaves alone stand for both readings, and take the causes of either."""
    return cause.reading in (None, _reading(runs)) or not any(run.experiment.fitted_changes for run in runs)


def as_frame(findings: Sequence[Finding]) -> pd.DataFrame:
    rows = [
        {"paper": finding.paper, "source": ",".join(finding.sources), "claim": finding.claim.text, "measure": measure}
        | {"wins": count["win"], "ties": count["tie"], "losses": count["loss"], "verdict": finding.verdict(measure)}
        for finding in findings
        for measure, count in finding.outcomes.items()
    ]
    return frame("claims", rows)


def _finding(paper: str, claim: Claim, runs: Runs) -> Finding:
    found = cases(claim, {source: _without_guests(run) for source, run in runs.items()})
    first = next(iter(runs.values()))
    statistic, measures = first.experiment.statistic, _measures(claim, first)
    outcomes = {
        measure: _tally(claim, found, _measured(runs, measure, claim), statistic, pairs.interval)
        for measure in measures
    }
    outcomes["published"] = _tally(claim, found, _printed(runs, claim, measures), statistic, _ratio)
    differing = {
        (source, row["problem"], row["label"])
        for source, run in runs.items()
        for row in run.scorecard.to_dict("records")
        if row["verdict"] == "differs"
    }
    involved = {key for case in found for key in case.winners + case.rivals}
    outcomes = {measure: count for measure, count in outcomes.items() if count}
    causes = [cause for cause in listed(claim.cause) if applies(cause, list(runs.values()))]
    return Finding(paper, claim, list(runs), outcomes, len(differing & involved), _reading(runs.values()), causes)


def _measures(claim: Claim, run: RunData) -> list[str]:
    """Under a budget, a claim speaks of the error unless it says otherwise."""
    if run.experiment.budget and tuple(claim.measures) == CLOCKS_AND_COUNTS and not claim.until:
        return [quantities.main_error(run)]
    return [quantities.canonical(measure) for measure in claim.measures]


def _without_guests(run: RunData) -> pd.DataFrame:
    """What the user added to a paper's experiment is no part of the paper's claims."""
    summary, guests = run.summary, list(run.guests if run.experiment.about else ())
    return summary.loc[~summary["label"].isin(guests) & ~summary["problem"].isin(guests)]


def _measured(runs: Runs, measure: str, claim: Claim) -> dict[Key, Costs]:
    by_source = {source: pairs.costs(run, measure, claim.goal) for source, run in runs.items()}
    return {(source, *key): cell for source, cells in by_source.items() for key, cell in cells.items()}


def _printed(runs: Runs, claim: Claim, measures: list[str]) -> dict[Key, Costs]:
    """The paper's numbers, each as a single trial."""
    qualities = [measure for measure in measures if measure not in CLOCKS_AND_COUNTS]
    for quantity in [quantities.canonical(claim.quantity)] if claim.quantity else qualities or ["cpu", "iterations"]:
        numbers = {
            (source, row["problem"], row["label"]): Costs(
                np.array([row["value"]]), np.array([row["flag"] != "cap"]), quantities.more_is_better(run, quantity)
            )
            for source, run in runs.items()
            for row in published.of(run.published, quantity)
        }
        if numbers and not claim.until:
            return numbers
    return {}


def _ratio(ours: Costs, theirs: Costs) -> tuple[float, float]:
    """Published numbers come without a spread, and are taken at their word. Two caps are level."""
    a, b = (np.where(cell.solved, cell.values, np.inf) for cell in (ours, theirs))
    if min(a[0], b[0]) > 0 and a[0] != b[0]:  # without a logarithm, which would round a factor of exactly 1.5
        ratio = float(a[0] / b[0] if ours.more_is_better else b[0] / a[0])
    else:
        ratio = float(np.exp(pairs.lead(a, b, ours.more_is_better)[0]))
    return ratio, ratio


def _tally(
    claim: Claim, found: list[Case], costs: dict[Key, Costs], statistic: str, interval: Callable[..., Any]
) -> Counter[Outcome]:
    """A case is won if every comparison in it is, and lost if any is."""
    count: Counter[Outcome] = Counter()
    for case in found:
        winners, rivals = ([costs[key] for key in side if key in costs] for side in case)
        if not (winners and rivals):
            continue
        if not claim.each:
            winners = [min(winners, key=lambda cell: cell.average(statistic))]
        intervals = [interval(ours, theirs) for ours in winners for theirs in rivals]
        outcomes = {pairs.outcome(low, high, claim.factor, claim.within) for low, high in intervals}
        count["loss" if "loss" in outcomes else "tie" if "tie" in outcomes else "win"] += 1
    return count
