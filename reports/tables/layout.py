"""A run as a table in its paper's layout."""

from typing import Any

from ...conf.views import View
from ..caveats import caption, caveats, title
from ..judging.verdicts import property_verdicts
from ..results import Results
from . import leaderboard, lines, notes
from .contrasts import contrasts
from .lines import Key, Texts
from .table import Table

PROPERTIES = {"density": "density (%)", "cond": "cond(A)", "norm2": r"$\|A\|_2^2$"}

Group = list[list[str]]


def table(results: Results, view: View) -> Table:
    """Methods down and problems across, or with `transpose` the other way round."""
    if view.kind == "leaderboard":
        header, groups, own_notes = leaderboard.ranked(results, view)
    else:
        header, groups, own_notes = _cells(results, view)
    label = view.label or f"tab:{results.experiment.name if results.experiment.about is None else results.name}"
    return Table(title(results), header, groups, caveats(results) + own_notes, 2, caption(results), label)


def _cells(results: Results, view: View) -> tuple[list[str], list[Group], list[str]]:
    rows = lines.chosen_rows(results, view)
    compared, explanations = contrasts(results, view)
    texts = lines.measured(results, view, rows) | compared | (lines.verdicts(results) if "verdict" in rows else {})
    problems = list(dict.fromkeys([*results.properties["problem"], *results.summary["problem"]]))
    labels = list(results.summary["label"].unique())
    if view.transpose and labels:
        header, groups = labels, [_group(p, texts, [(p, label) for label in labels]) for p in problems]
    else:
        header, groups = problems, _property_groups(results, problems)
        groups += [_group(label, texts, [(p, label) for p in problems]) for label in labels]
    explained = notes.on_measures(results, rows) + explanations + notes.on_outcomes(results, rows)
    return ["", "", *header], [group for group in groups if group], explained


def _group(name: str, texts: dict[str, Texts], keys: list[Key]) -> Group:
    """The lines that have something to say of these cells, under one name."""
    rows = [["", line, *(own.get(key, "") for key in keys)] for line, own in texts.items() if own.keys() & set(keys)]
    return [[name, *rows[0][1:]], *rows[1:]] if rows else []


def _property_groups(results: Results, problems: list[str]) -> list[Group]:
    medians: Any = results.properties.groupby(["problem", "quantity"], sort=False)["value"].median()
    judged = {(r["problem"], r["quantity"]): r for r in property_verdicts(results.properties, results.published)}
    texts = {
        "ours" if judged else "": {key: f"{value:.6g}" for key, value in medians.items()},
        "paper": {key: lines.marked(row["printed"], row["flag"]) for key, row in judged.items()},
        "verdict": {key: row["verdict"] for key, row in judged.items()},
    }
    quantities = results.properties["quantity"].unique()
    return [_group(PROPERTIES.get(q) or q, texts, [(p, q) for p in problems]) for q in quantities]
