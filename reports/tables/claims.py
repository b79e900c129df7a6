"""Claims and their verdicts, as a table."""

from collections.abc import Sequence
from itertools import groupby

from ..judging.claims import MEASURES, Finding
from .table import Table

HEADER = ["paper", "source", "claim", "iterations", "passes", "clock=own", "clock=paper", "published"]
NOTE = (
    "Wins, ties and losses over a claim's cases, by paired 95% intervals. It holds if it wins 90% of them, or the "
    "share that it states; it fails if it would not even with its ties; otherwise it is a tie. "
    "published: the same test on the paper's own numbers, taken at their word."
)


def table(findings: Sequence[Finding]) -> Table:
    groups, notes = [], [NOTE]
    for paper, own in groupby(findings, lambda finding: finding.paper):
        groups.append([])
        for finding in own:
            text = finding.claim.text
            if remarks := _remarks(finding):
                text += f" [{len(notes)}]"
                notes.append(f"[{len(notes)}] {' '.join(remarks)}")
            groups[-1].append([paper, _sources(finding), text, *(_outcome(finding, measure) for measure in MEASURES)])
    return Table("Claims", HEADER, groups, notes, names=3, label="tab:claims")


def _sources(finding: Finding) -> str:
    """Such as table1,2,3."""
    first, *others = finding.sources
    kind = first.rstrip("0123456789")
    return ",".join([first, *(name.removeprefix(kind) if name[len(kind) :].isdigit() else name for name in others)])


def _outcome(finding: Finding, measure: str) -> str:
    count = finding.outcomes.get(measure)
    return f"{count['win']}-{count['tie']}-{count['loss']} {finding.verdict(measure)}" if count else ""


def _remarks(finding: Finding) -> list[str]:
    claim, remarks = finding.claim, []
    if missing := [source for source in claim.sources if source not in finding.sources]:
        remarks.append(f"Not run: {', '.join(missing)}.")
    elif not finding.outcomes:
        remarks.append("It matches no cells of the run: check its winner, over, where and per.")
    if finding.differing:
        remarks.append(f"It rests on published counts that we could not reproduce: {finding.differing} differ.")
    return remarks + ([" ".join(claim.note.split())] if claim.note else [])
