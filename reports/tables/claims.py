"""Claims and their verdicts, as a table."""

from collections.abc import Sequence
from itertools import groupby

from ...conf.papers import CLOCKS_AND_COUNTS
from ..judging.claims import Finding
from ..notes import FITTED, on_a_cause
from ..quantities import noun
from .table import UNEXPLAINED, Table

HEADINGS = {"iterations": "iterations", "own": "clock=own", "paper": "clock=paper"}
NOTE = (
    "Wins, ties and losses over a claim's cases, by paired 95% intervals. It holds if it wins 90% of them, or the "
    "share that it states; it fails if it would not even with its ties; otherwise it is a tie. "
    "published: the same test on the paper's own numbers, taken at their word."
)


def table(findings: Sequence[Finding]) -> Table:
    """A claim under the fitted reading follows itself under the text, if that is there."""
    readings = {finding.reading for finding in findings}
    groups, notes = [], [NOTE]
    if "fitted" in readings:
        notes.append(FITTED + " A claim has a row for it only where it changes the runs." * ("text" in readings))
    has_causes, numbers = any(finding.worst == "fails" for finding in findings), {}
    others = dict.fromkeys(one for finding in findings for one in finding.measured if one not in CLOCKS_AND_COUNTS)
    has_costs = not others or any(one in CLOCKS_AND_COUNTS for finding in findings for one in finding.measured)
    measures = [*CLOCKS_AND_COUNTS * has_costs, *others, "published"]
    header = ["paper", "source", "claim", *(HEADINGS.get(measure) or noun(measure) for measure in measures)]

    def cited(remarks: list[str]) -> str:
        return f"[{numbers.setdefault(' '.join(remarks), len(numbers) + 1)}]" if remarks else ""

    for paper, own in groupby(findings, lambda finding: finding.paper):
        groups.append([])
        for finding in own:
            row = [paper, _sources(finding), f"{_wording(finding, findings)} {cited(_remarks(finding))}".strip()]
            row += [_outcome(finding, measure) for measure in measures]
            if finding.worst != "fails":
                cause = ""
            elif finding.causes:
                cause = cited([on_a_cause(cause) for cause in finding.causes])
            else:
                cause = UNEXPLAINED if finding.is_unexplained(findings) else "see fitted"
            groups[-1].append(row + [cause] * has_causes)
    notes += [f"[{number}] {text}" for text, number in numbers.items()]
    title, label = ("Claims [reading=fitted]", "claims-fitted") if readings == {"fitted"} else ("Claims", "claims")
    return Table(title, header + ["cause"] * has_causes, groups, notes, names=3, label=f"tab:{label}")


def _wording(finding: Finding, findings: Sequence[Finding]) -> str:
    claim = finding.claim
    text = f"{claim.text} ({claim.place})" if claim.place else claim.text
    if finding.reading == "text":
        return text
    follows = any(other.reading == "text" and other.identity == finding.identity for other in findings)
    return "The same, under the fitted reading" if follows else f"{text}, under the fitted reading"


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
