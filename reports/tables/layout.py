"""A run as a table in its paper's layout: a few lines for each cell, such as IT and CPU, and the notes on them."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ...conf.settings import AD_HOC, Experiment
from ...conf.views import View
from ...problems.support.errors import InputError, unknown
from ..data import RunData
from ..judging import pairs, published
from ..judging.pairs import Key
from ..judging.rankings import CLOCKS, agreement
from ..judging.readings import differences, in_words
from ..judging.verdicts import VERDICTS, property_verdicts
from ..notes import caption, caveats, on_a_cause, stopping, title, unmatched, without_passes
from ..summary import has_diverged, is_solved
from . import leaderboard
from .table import Bold, Table, count, digits

Texts = dict[Key, str]  # one line's text for each problem and label
Group = list[list[str]]

ROWS = {"IT": "iterations", "CPU": "cpu", "passes": "passes"}  # and their columns in the summary
ROW_NOUNS = {"IT": "IT", "CPU": "CPU (seconds)", "passes": "passes"}
MEASURE_NOUNS = {"cpu": "CPU time", "iterations": "IT", "passes": "passes"}
PROPERTIES = {"density": "density (%)", "cond": "cond(A)", "norm2": r"$\|A\|_2^2$"}
INEXACT = "†"


def table(results: RunData, view: View) -> Table:
    """Methods down and problems across, or with `transpose` the other way round."""
    if view.kind == "leaderboard":
        header, groups, own_notes = leaderboard.ranked(results, view)
    else:
        header, groups, own_notes = _cells(results, view)
    label = view.label or f"tab:{results.experiment.name if results.experiment.about is None else results.name}"
    if results.reading == "fitted":  # a CSV file has no title
        header, label = [f"{header[0]} (fitted)" if header[0] else "fitted", *header[1:]], f"{label}-fitted"
    return Table(title(results), header, groups, caveats(results) + own_notes, 2, caption(results), label)


def _cells(results: RunData, view: View) -> tuple[list[str], list[Group], list[str]]:
    rows = _chosen_rows(results, view)
    compared, explanations = _comparisons(results, view)
    texts = _measured(results, view, rows) | compared | (_verdicts(results) if "verdict" in rows else {})
    problems = list(dict.fromkeys([*results.properties["problem"], *results.summary["problem"]]))
    labels = list(results.summary["label"].unique())
    if view.transpose and labels:
        header, groups = labels, [_group(p, texts, [(p, label) for label in labels]) for p in problems]
    else:
        header, groups = problems, _property_groups(results, problems)
        groups += [_group(label, texts, [(p, label) for p in problems]) for label in labels]
    explained = _notes_on_measures(results, rows) + explanations + _notes_on_outcomes(results, rows)
    return ["", "", *header], [group for group in groups if group], explained


def _group(name: str, texts: dict[str, Texts], keys: list[Key]) -> Group:
    """The lines that have something to say of these cells, under one name."""
    rows = [["", line, *(own.get(key, "") for key in keys)] for line, own in texts.items() if own.keys() & set(keys)]
    return [[name, *rows[0][1:]], *rows[1:]] if rows else []


def _property_groups(results: RunData, problems: list[str]) -> list[Group]:
    medians: Any = results.properties.groupby(["problem", "quantity"], sort=False)["value"].median()
    judged = {(r["problem"], r["quantity"]): r for r in property_verdicts(results.properties, results.published)}
    texts = {
        "ours" if judged else "": {key: f"{value:.6g}" for key, value in medians.items()},
        "paper": {key: _marked(row["printed"], row["flag"]) for key, row in judged.items()},
        "verdict": {key: row["verdict"] for key, row in judged.items()},
    }
    quantities = results.properties["quantity"].unique()
    return [_group(PROPERTIES.get(q) or q, texts, [(p, q) for p in problems]) for q in quantities]


# The lines of each cell


def _chosen_rows(results: RunData, view: View) -> list[str]:
    if view.rows is not None:
        return list(view.rows)
    experiment = results.experiment
    wanted = {
        "passes": view.measure == "passes",
        "clocks": experiment.about is not None and experiment.has_two_clocks,
        "error": experiment.paper == AD_HOC and not (view.speedup or view.bold),
        "truth": experiment.about is None,
    }
    rows = ("IT", "CPU", "clocks", "passes", "accuracy", "error", "truth", "verdict")
    return [row for row in rows if wanted.get(row, True)]


def _measured(results: RunData, view: View, rows: list[str]) -> dict[str, Texts]:
    """By the name of the line."""
    cells, lines = list(results.summary.itertuples()), {}
    for row in rows:
        if row in ROWS:
            lines[row] = _costs(cells, ROWS[row], view.bold)
        elif row == "clocks":
            other = "own" if results.experiment.clock == "paper" else "paper"
            summary = results.under(other).summary
            lines[f"CPU, {other} clock"] = _costs(list(summary.itertuples()), "cpu", view.bold)
        elif row == "spread":
            for name in [name for name in rows if name in ROWS] or ["IT"]:
                lines[f"{name} spread"] = _each(cells, lambda cell, name=name: _spread(cell, ROWS[name]))
        elif row == "accuracy":
            lines[row] = _each(cells, lambda cell: _number(cell.accuracy_median, ".1%"))
        elif row == "error":
            lines[row] = _each(cells, lambda cell: _number(cell.error_median, ".2e"))
        elif row == "truth":
            lines["error to truth"] = _each(cells, lambda cell: _number(cell.truth_error_median, ".2e"))
    return lines


def _verdicts(results: RunData) -> dict[str, Texts]:
    """Beside a published count, the verdict. A paper without counts gets its times shown."""
    scored, lines = list(results.scorecard.itertuples()), {}
    if results.experiment.statistic == "mean":
        lines["mean IT"] = _each(scored, lambda row: count(row.ours))
    lines["paper IT"] = _each(scored, lambda row: _marked(count(row.published), row.flag))
    lines["verdict"] = _each(scored, lambda row: row.verdict if row.flag == "cap" else f"{row.ratio:.2f} {row.verdict}")
    if not scored:
        times = published.of(results.published, "cpu")
        lines["paper CPU"] = {(row["problem"], row["label"]): _marked(row["printed"], row["flag"]) for row in times}
    return lines


def _each(cells: Iterable[Any], text: Callable[[Any], str]) -> Texts:
    return {(cell.problem, cell.label): written for cell in cells if (written := text(cell))}


def _marked(text: str, flag: str) -> str:
    return {"cap": f">{text}", "misprint": f"{text} (sic)"}.get(flag, text)


def _costs(cells: list[Any], cost: str, bold: bool) -> Texts:
    texts = _each(cells, _iterations if cost == "iterations" else lambda cell: _amount(cell, cost))
    if not bold:
        return texts
    solved = [cell for cell in cells if is_solved(cell) and (cell.problem, cell.label) in texts]
    rivals = [cell for cell in solved if cell.exact or cost != "iterations"]
    for cell in rivals:
        medians = [getattr(other, f"{cost}_median") for other in rivals if other.problem == cell.problem]
        if getattr(cell, f"{cost}_median") == min(medians):
            texts[cell.problem, cell.label] = Bold(texts[cell.problem, cell.label])
    return texts


def _iterations(cell: Any) -> str:
    if cell.errors == cell.trials:
        return "error"
    solved = "" if cell.converged == cell.trials else f" ({cell.converged}/{cell.trials})"
    if has_diverged(cell):
        return f"diverged{solved}"
    return f"{'' if is_solved(cell) else '>'}{count(cell.iterations_median)}{'' if cell.exact else INEXACT}{solved}"


def _amount(cell: Any, cost: str) -> str:
    if np.isnan(median := getattr(cell, f"{cost}_median")):
        return ""
    return f"{'' if is_solved(cell) else '>'}{'~' if cost == 'cpu' and not cell.compiled else ''}{digits(median)}"


def _spread(cell: Any, cost: str) -> str:
    quartiles = getattr(cell, f"{cost}_q1"), getattr(cell, f"{cost}_q3")
    return "" if np.isnan(quartiles[0]) else "–".join(map(count if cost == "iterations" else digits, quartiles))


def _number(value: float, form: str) -> str:
    return "" if np.isnan(value) else format(value, form)


# Comparisons with one method


def label_of(name: str, experiment: Experiment, solvers: Sequence[tuple[str, str]]) -> str:
    """The label that `name` stands for, among (label, solver): itself, or its key's or its solver's only one."""
    labels = list(dict.fromkeys(label for label, _ in solvers))
    entry = experiment.solvers.get(name) or {}
    if name in labels or (name := str(entry.get("label") or name)) in labels:
        return name
    method = entry.get("name", name)
    own = list(dict.fromkeys(label for label, solver in solvers if solver == getattr(method, "name", method)))
    if len(own) > 1:
        raise InputError(f"{name} has several rows; name one of {', '.join(own)}")
    if not own:
        raise unknown("method to compare with", name, labels)
    return own[0]


def _comparisons(results: RunData, view: View) -> tuple[dict[str, Texts], list[str]]:
    """The lines that set each method against a named one, by their names; and the notes that explain them."""
    lines, notes, noun = {}, [], MEASURE_NOUNS[view.measure]
    solvers = list(zip(results.summary["label"], results.summary["solver"], strict=True))
    if view.speedup:
        base = label_of(view.speedup, results.experiment, solvers)
        lines["speed-up"] = _speedups(list(results.summary.itertuples()), base, view)
        notes.append(f"Speed-up: the {noun} of {base} over that of the method.")
    if view.versus:
        base = label_of(view.versus, results.experiment, solvers)
        lines[f"vs {base}"] = _outcomes(pairs.costs(results, view.measure), base)
        notes.append(f"Win, tie or loss against {base} in {noun}, by the 95% interval of the paired trials.")
    return lines, notes


def _speedups(cells: list[Any], base: str, view: View) -> Texts:
    bases = {cell.problem: cell for cell in cells if cell.label == base}
    cells = [cell for cell in cells if cell.problem in bases]
    texts = _each(cells, lambda cell: _speedup(cell, bases[cell.problem], view.measure))
    if view.bold:
        solved = [cell for cell in cells if is_solved(cell) and (cell.problem, cell.label) in texts]
        for problem in {cell.problem for cell in solved}:
            best = min((c for c in solved if c.problem == problem), key=lambda c: getattr(c, f"{view.measure}_median"))
            texts[problem, best.label] = Bold(texts[problem, best.label])
    return texts


def _speedup(cell: Any, base: Any, measure: str) -> str:
    """A capped method gives only a bound, and two give nothing."""
    ours, theirs = getattr(cell, f"{measure}_median"), getattr(base, f"{measure}_median")
    if not (is_solved(cell) or is_solved(base)) or not ours > 0 or np.isnan(theirs):
        return ""
    if cell.diverged or base.diverged:
        return digits(theirs / ours) if is_solved(cell) and is_solved(base) else ""
    bound = "<" if not is_solved(cell) else ">" if not is_solved(base) else ""
    return f"{bound}{'~' if measure == 'cpu' and cell.compiled != base.compiled else ''}{digits(theirs / ours)}"


def _outcomes(costs: dict[Key, pairs.Costs], base: str) -> Texts:
    return {
        (problem, label): pairs.outcome(*pairs.interval(cell, costs[problem, base]))
        for (problem, label), cell in costs.items()
        if label != base and (problem, base) in costs
    }


# The notes under the table


def _notes_on_measures(results: RunData, rows: list[str]) -> list[str]:
    if results.trials.empty:
        return []
    nouns = [ROW_NOUNS[row] for row in rows if row in ROW_NOUNS] or ["Values"]
    subject = " and ".join(filter(None, [", ".join(nouns[:-1]), nouns[-1]]))
    trials = results.experiment.trials
    repeats = "of one trial" if trials == 1 else f"are medians of {trials} trials"
    notes = [f"{subject[0].upper()}{subject[1:]} {repeats}, to {stopping(results)}."]
    if "spread" in rows:
        notes.append("Spread: from the first to the third quartile.")
    if "clocks" in rows:
        notes.append("The paper's clock adds a full stopping test to every iteration; our own does not.")
    if "passes" in rows:
        notes += ["Passes: multiply-adds, set-up included, over those of one product $Ax$.", *without_passes(results)]
    if "IT" in rows and False in set(results.summary["exact"]):
        notes.append(f"{INEXACT}: the method's own count, which may not be the first that meets the rule.")
    return notes


def _notes_on_outcomes(results: RunData, rows: list[str]) -> list[str]:
    trials, notes = results.trials, []
    if set(trials["status"]) - {"converged", "error"}:
        notes.append("(k/n): only k of n trials converged. >: a cap, so a lower bound and not a count.")
    if results.experiment.about is None and "verdict" in rows:
        said = trials.loc[(trials["status"] != "error") & (trials["message"].fillna("") != "")]
        for trial in said.drop_duplicates(["problem", "label"]).head(5).to_dict("records"):
            notes.append(f"{trial['label']} on {trial['problem']}: status {trial['status']}: {trial['message']}.")
    return notes + (_notes_on_the_paper(results) if "verdict" in rows else []) + unmatched(results)


def _notes_on_the_paper(results: RunData) -> list[str]:
    notes = []
    if not results.scorecard.empty:
        tally = ", ".join(f"{(results.scorecard['verdict'] == verdict).sum()} {verdict}" for verdict in VERDICTS)
        notes.append(f"Verdicts, with the ratio of our {results.experiment.statistic} to the paper's count: {tally}.")
    differing = differences(results)
    for cause in results.experiment.causes:
        if cells := [cell for cell in differing if cause in cell.causes]:
            notes.append(f"{in_words(cells)}: {on_a_cause(cause)}")
    (own, total), (paper, _) = (agreement(results, clock) for clock in CLOCKS)
    if total:
        notes.append(
            f"Of {total} pairs of times, {own} are in the paper's order under clock=own and {paper} under clock=paper."
        )
    return notes
