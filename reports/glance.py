"""The answer at a glance: our counts against the published ones, and a few sentences for each paper."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

import pandas as pd

from ..conf.readings import READINGS, Reading
from ..conf.settings import AD_HOC, CUSTOM
from .data import RunData
from .judging.claims import Finding
from .judging.readings import Readings, differences, either, total
from .notes import short_list
from .results import Results

HEADINGS = {CUSTOM: "Your experiments", AD_HOC: "Your runs"}


def heading(run: RunData) -> str:
    """Of its paper."""
    experiment = run.experiment
    return experiment.about.title if experiment.about else HEADINGS.get(experiment.paper, experiment.paper)


def pictures(readings: Readings[Results]) -> Iterator[bytes]:
    """A PNG for the papers of each total, and one for all others."""
    for _, group in groupby(readings.experiments, lambda own: total(either(own))):
        if counts := _counts(list(group)):
            from .plots.agreement import draw  # matplotlib is slow to import
            from .plots.figure import encoded

            yield encoded(draw(counts), ".png")


def _counts(experiments: list[dict[Reading, Results]]) -> dict[Reading, pd.DataFrame]:
    scored = [own for own in experiments if len(either(own).scorecard)]
    return {one: pd.concat([own[one].scorecard for own in scored if one in own]) for one in _were_run(scored)}


def _were_run(experiments: list[dict[Reading, Results]]) -> list[Reading]:
    return [one for one in READINGS if any(run.reading == one for own in experiments for run in own.values())]


def paragraphs(readings: Readings[Results]) -> list[tuple[str, str]]:
    """Headings and texts: of each total of several papers, and of each paper that has counts or claims."""
    found = []
    for name, group in groupby(readings.experiments, lambda own: total(either(own))):
        experiments = list(group)
        papers = [list(own) for _, own in groupby(experiments, lambda own: either(own).experiment.paper)]
        if name and len(papers) > 1:
            found.append((name[0].upper() + name[1:], " ".join(_sentences(experiments, readings))))
        for paper in papers:
            runs = [run for own in paper for run in own.values()]
            about = max(runs, key=lambda run: run.run["date"]).experiment.about
            prose = [" ".join(about.summary.split())] if about and about.summary else []
            found.append((heading(runs[0]), " ".join([*prose, *_sentences(paper, readings)])))
    return [(title, text) for title, text in found if text]


def _sentences(experiments: list[dict[Reading, Results]], readings: Readings[Results]) -> Iterator[str]:
    """The fitted reading is spoken of only where it was run."""
    papers = {either(own).experiment.paper for own in experiments}
    for reading in _were_run(experiments):
        findings = [finding for finding in readings.findings[reading] if finding.paper in papers and finding.measured]
        later = readings.findings["fitted"] if reading == "text" else []
        if clauses := [*_on_counts(experiments, reading), *_on_claims(findings, later)]:
            start = "Under the fitted reading," if reading == "fitted" else "Following the text,"
            yield f"{start} {'. '.join([clauses[0], *(clause.capitalize() for clause in clauses[1:])])}."
            if lacking := [either(own).name for own in experiments if reading not in own]:
                yield f"That leaves out {short_list(lacking, 4)}, not run under this reading."


def _on_counts(experiments: list[dict[Reading, Results]], reading: Reading) -> Iterator[str]:
    own = [runs for runs in experiments if reading in runs]
    if count := sum(len(runs[reading].scorecard) for runs in own):
        differing = [cell for runs in own for cell in differences(runs[reading], runs.get("fitted"))]
        unexplained = sum(cell.is_unexplained for cell in differing)
        rest = f" and {_verb(len(differing), 'differ')}" if differing else ""
        rest += f" ({unexplained} unexplained)" if unexplained else ""
        yield f"of {_noun(count, 'published count')} {_verb(count - len(differing), 'agree')}{rest}"


def _on_claims(findings: Sequence[Finding], fitted: Sequence[Finding]) -> Iterator[str]:
    if count := Counter(map(_standing, findings)):
        words = {
            "holds": f"{_verb(count['holds'], 'hold')} by every measure",
            "tie": f"{_verb(count['tie'], 'tie')} at worst",
            "mixed": f"{_verb(count['mixed'], 'fail')} by some measures",
            "fails": f"{_verb(count['fails'], 'fail')} by every measure",
        }
        yield f"of {_noun(len(findings), 'claim')} {', '.join(words[key] for key in words if count[key])}"
        if unexplained := sum(finding.is_unexplained(fitted) for finding in findings):
            yield f"{unexplained} of the failures {'is' if unexplained == 1 else 'are'} unexplained"


def _standing(finding: Finding) -> str | None:
    verdicts = {finding.verdict(measure) for measure in finding.measured}
    return "mixed" if "fails" in verdicts and len(verdicts) > 1 else finding.worst


def _noun(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)},"


def _verb(count: int, verb: str) -> str:
    return f"{count} {verb}{'s' * (count == 1)}"
