"""The papers' headline claims, checked against stored results.

A claim holds if it is true in at least `share` of the cases that it speaks of. One about time is
checked under both clocks.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from .formats import Table
from .rankings import CLOCKS, costs
from .results import Results

Costs = dict[tuple[str, str], dict[str, float]]  # by (table, problem), then by label
Test = Callable[[Costs], Iterator[bool]]
BOTH, COUNTS, ALL = CLOCKS, ("iterations",), ("iterations", *CLOCKS)
MOST, NEARLY_ALL = 0.501, 0.9


def beats(winners: str, rivals: str | None = None) -> Test:
    """The best of the methods whose label starts with `winners` beats all `rivals`; by default all the others.

    Alternatives are separated by |.
    """

    def test(cases: Costs) -> Iterator[bool]:
        for case in cases.values():
            ours = {label: cost for label, cost in case.items() if label.startswith(tuple(winners.split("|")))}
            theirs = [
                c
                for label, c in case.items()
                if label not in ours and label.startswith(tuple((rivals or "").split("|")))
            ]
            if ours and theirs:
                yield min(ours.values()) < min(theirs)

    return test


def varies(label: str, low: float, high: float) -> Test:
    """From table to table, the method's cost on one size changes by a factor in [low, high]."""

    def test(cases: Costs) -> Iterator[bool]:
        for size in dict.fromkeys(problem for _, problem in cases):
            values = [case[label] for (_, problem), case in cases.items() if problem == size and label in case]
            if len(values) == 3:
                yield low <= max(values) / min(values) <= high

    return test


@dataclass(frozen=True)
class Claim:
    paper: str
    tables: tuple[int, ...]
    text: str
    test: Test
    measures: tuple[str, ...]
    share: float = NEARLY_ALL


GAUSSIAN, UNIFORM, RMR = (1, 2, 3, 4), (1, 2, 3, 4, 5, 6), (1, 2, 3, 4, 6, 7, 9)
CLAIMS = (
    Claim("grabp", GAUSSIAN, "GRABP-a with w = 1.95 is fastest in most cells", beats("GRABP-a (w=1.95"), BOTH, MOST),
    Claim("grabp", GAUSSIAN, "GRABP-a: w = 1.95 beats w = 1", beats("GRABP-a (w=1.95", "GRABP-a"), ALL),
    Claim("grabp", GAUSSIAN, "GRABP-c: 1.95/zeta beats 1/zeta", beats("GRABP-c (alpha=1.95", "GRABP-c"), ALL),
    Claim("grabp", (6,), "GRABP-a with w = 1.95 is fastest on SuiteSparse", beats("GRABP-a (w=1.95"), BOTH),
    Claim("grabp", (7,), "GRABP-a is fastest on Netlib", beats("GRABP-a"), BOTH),
    Claim("rmr", RMR, "GRMR beats RMR", beats("GRMR", "RMR"), ALL),
    Claim("rmr", GAUSSIAN, "RMR beats SKM, GSKM and PASKM", beats("RMR", "SKM|GSKM|PASKM"), ALL),
    Claim("rmr", (5,), "alpha = 1.05 is RMR's best step in most cells", beats("RMR alpha=1.05"), COUNTS, MOST),
    Claim("rmr", (8,), "xi = -0.4 is GRMR's best momentum", beats("GRMR xi=-0.4"), COUNTS),
    Claim("rmr", (9, 11), "GRMR is fastest on real data", beats("GRMR"), BOTH),
    Claim("trgs", UNIFORM, "TRGS beats its rivals on coherent matrices", beats("TRGS"), ALL),
    Claim("trgs", UNIFORM, "TRGS does not depend on t (within a factor 1.5)", varies("TRGS", 1, 1.5), COUNTS),
    Claim("trgs", UNIFORM, "RGS2 depends on t (by a factor 10 or more)", varies("RGS2", 10, np.inf), COUNTS),
    Claim("trgs", (8, 9), "TRGS beats its rivals on most sparse matrices", beats("TRGS"), ALL, MOST),
    Claim("skm", (1,), "SKM beats both LP solvers (here HiGHS) on most LPs", beats("SKM"), BOTH, MOST),
    Claim("gskm", (3,), "GSKM or PASKM beats SKM on most LPs", beats("GSKM|PASKM", "SKM"), ALL, MOST),
    Claim("gskm", (3,), "GSKM or PASKM beats HiGHS on most LPs", beats("GSKM|PASKM", "HiGHS"), BOTH, MOST),
)


def table(runs: Mapping[str, Results]) -> Table:
    """`runs` is by name, such as grabp/table1. Methods that the user added take no part."""
    measured = {(name, measure): costs(run, measure) for name, run in runs.items() for measure in ALL}
    groups: dict[str, list[list[str]]] = {}
    for claim in CLAIMS:
        names = [name for number in claim.tables if (name := f"{claim.paper}/table{number}") in runs]
        if not names:
            continue
        outcomes = dict.fromkeys(ALL, "")
        for measure in claim.measures:
            cases: Costs = {}
            for name in names:
                guests = runs[name].guests
                for (problem, label), cost in measured[name, measure].items():
                    if not {problem, label} & guests:
                        cases.setdefault((name, problem), {})[label] = cost
            if tests := list(claim.test(cases)):
                outcomes[measure] = f"{sum(tests)}/{len(tests)} {'holds' if np.mean(tests) >= claim.share else 'fails'}"
        tables = ",".join(name.rpartition("table")[2] for name in names)
        groups.setdefault(claim.paper, []).append([claim.paper, claim.text, tables, *outcomes.values()])
    header = ["paper", "claim", "tables", "iterations", "clock=own", "clock=paper"]
    note = "A claim holds if it is true in 90% of its cells, or, where it says 'most', in more than half."
    return Table("Headline claims", header, list(groups.values()), [note], names=3)
