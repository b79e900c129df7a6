"""A run as a table in its paper's layout: a few lines for each cell, such as IT and CPU, and the notes on them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...conf.settings import AD_HOC, Experiment
from ...conf.views import View
from ...problems.support.errors import InputError, unknown
from .. import quantities
from ..data import RunData
from ..judging import pairs, published
from ..judging.pairs import Key
from ..judging.rankings import CLOCKS, agreement
from ..judging.readings import differences, in_words
from ..judging.verdicts import VERDICTS, metric_verdicts, property_verdicts
from ..notes import (
    Advice,
    budget,
    caption,
    caveats,
    ending,
    on_a_cause,
    rule_formula,
    stopping,
    title,
    unmatched,
    without_passes,
)
from ..quantities import canonical, noun
from ..summary import finished, has_diverged, is_finished, is_solved
from . import leaderboard
from .table import Bold, Table, count, digits

Texts = dict[Key, str]  # one line's text for each problem and label
Group = list[list[str]]

ROWS = {"IT": "iterations", "CPU": "cpu", "passes": "passes"}  # and their columns in the summary
ROW_NOUNS = {"IT": "IT", "CPU": "CPU (seconds)", "passes": "passes"}
PROPERTIES = {"density": "density (%)", "cond": "cond(A)", "norm2": r"$\|A\|_2^2$"}
INEXACT = "†"


def table(results: RunData, view: View) -> Table:
    """Methods down and problems across, or with `transpose` the other way round."""
    if view.kind == "leaderboard":
        header, groups, own_notes = leaderboard.ranked(results, view)
    else:
        view = _with_defaults(results, view)
        header, groups, own_notes = _cells(results, view)
    label = view.label or f"tab:{results.experiment.name if results.experiment.about is None else results.name}"
    if results.reading == "fitted":  # a CSV file has no title
        header, label = [f"{header[0]} (fitted)" if header[0] else "fitted", *header[1:]], f"{label}-fitted"
    by_time = "seconds" in results.experiment.budget or bool(view.versus and view.measure == "cpu")
    notes = caveats(results, by_time or any("~" in text for group in groups for row in group for text in row))
    return Table(title(results), header, groups, notes + own_notes, 2, caption(results), label)


def _with_defaults(results: RunData, view: View) -> View:
    """Under a budget, errors are compared: the best is in bold, and each method is set against the first."""
    experiment, labels = results.experiment, results.summary["label"].unique()
    if not experiment.budget:
        return replace(view, measure=canonical(view.measure or "cpu"))
    first = labels[0] if len(labels) > 1 and experiment.trials > 1 and view.versus is None else None
    measure = canonical(view.measure or quantities.main_error(results))
    return replace(view, measure=measure, bold=view.bold is not False, versus=view.versus or first)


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
        return [canonical(row) for row in view.rows]
    experiment, cells = results.experiment, results.summary
    shows_error = view.measure == "error" or (experiment.paper == AD_HOC and not (view.speedup or view.bold))
    if view.measure != "error" and set(cells["rule"]) <= set(results.metrics):  # the rule has its own line
        shows_error = False
    repeats_it = shows_error and np.allclose(cells["truth_error_median"], cells["error_median"], 1e-3, 0, True)
    wanted = {
        "passes": view.measure == "passes" or "passes" in experiment.budget,
        "clocks": experiment.about is not None and experiment.has_two_clocks,
        "error": shows_error,
        "truth_error": (experiment.about is None or view.measure == "truth_error") and not repeats_it,
        "satisfied": view.measure == "satisfied" or "satisfied" in experiment.metrics,
        "success": view.measure == "success" or (bool(experiment.budget) and cells["converged"].to_numpy().any()),
    }
    rows = ("IT", "CPU", "clocks", "passes", "error", *results.metrics, "success", "verdict")
    return [row for row in rows if wanted.get(row, True)]


def _measured(results: RunData, view: View, rows: list[str]) -> dict[str, Texts]:
    """By the name of the line."""
    cells, lines, statistic = list(results.summary.itertuples()), {}, results.experiment.statistic
    bold_costs = bool(view.bold) and (view.measure == view.cost or not results.experiment.budget)
    for row in rows:
        if row in ROWS:
            lines[row] = _costs(cells, ROWS[row], statistic, bold_costs)
        elif row == "clocks":
            other = "own" if results.experiment.clock == "paper" else "paper"
            summary = results.under(other).summary
            lines[f"CPU, {other} clock"] = _costs(list(summary.itertuples()), "cpu", statistic, bold_costs)
        elif row == "spread":
            for name in [name for name in rows if name in (*ROWS, "error", *results.metrics)] or ["IT"]:
                lines[f"{noun(name)} spread"] = _each(cells, lambda cell, name=name: _spread(cell, name))
        elif row != "verdict":
            # Runs that all go to a tolerance differ in their errors by chance.
            is_compared = row not in ("error", "truth_error") or results.experiment.budget or view.measure == row
            is_bold = bool(view.bold and (is_compared or (view.rows and row != "error")))
            lines[noun(row)] = _qualities(results, row, is_bold, marked=not lines and "IT" not in rows)
    return lines


def _verdicts(results: RunData) -> dict[str, Texts]:
    """Beside a published count or metric, the verdict. A paper without counts gets its times shown."""
    scored, lines = list(results.scorecard.itertuples()), {}
    lines["paper IT"] = _each(scored, lambda row: _marked(count(row.published), row.flag))
    lines["verdict"] = _each(scored, lambda row: row.verdict if row.flag == "cap" else f"{row.ratio:.2f} {row.verdict}")
    if not scored:
        times = published.of(results.published, "cpu")
        lines["paper CPU"] = {(row["problem"], row["label"]): _marked(row["printed"], row["flag"]) for row in times}
    for row in metric_verdicts(results):
        text = f"{_marked(row['printed'], row['flag'])} {row['verdict']}"
        lines.setdefault(f"paper {noun(row['quantity'])}", {})[row["problem"], row["label"]] = text
    return lines


def _each(cells: Iterable[Any], text: Callable[[Any], str]) -> Texts:
    return {(cell.problem, cell.label): written for cell in cells if (written := text(cell))}


def _marked(text: str, flag: str) -> str:
    return {"cap": f">{text}", "misprint": f"{text} (sic)"}.get(flag, text)


def _with_best(texts: Texts, scores: dict[Key, float]) -> Texts:
    """With the least of each problem's finite scores in bold."""
    scores = {key: score for key, score in scores.items() if key in texts and score < np.inf}
    least: dict[str, float] = {}
    for (problem, _), score in scores.items():
        least[problem] = min(score, least.get(problem, score))
    return texts | {key: Bold(texts[key]) for key, score in scores.items() if score == least[key[0]]}


def _comparable(cells: list[Any], cost: str, statistic: str) -> dict[Key, float]:
    """The costs of the solved cells, but for the times of those that are not compiled."""
    rivals = [cell for cell in cells if _is_exact(cell, statistic) and (cell.compiled or cost != "cpu")]
    return {(cell.problem, cell.label): getattr(cell, f"{cost}_{statistic}") for cell in rivals}


def _is_exact(cell: Any, statistic: str) -> bool:
    """Whether the statistic is a cost of solving, and not only a lower bound. A mean needs every trial for that."""
    return cell.converged == cell.trials if statistic == "mean" else is_solved(cell)


def _costs(cells: list[Any], cost: str, statistic: str, bold: bool) -> Texts:
    texts = _each(cells, lambda cell: _cost(cell, cost, statistic))
    rivals = [cell for cell in cells if cell.exact or cost != "iterations"]
    return _with_best(texts, _comparable(rivals, cost, statistic)) if bold else texts


def _cost(cell: Any, cost: str, statistic: str) -> str:
    value = getattr(cell, f"{cost}_{statistic}")
    bound = "" if (finished(cell) == cell.trials if statistic == "mean" else is_finished(cell)) else ">"
    if cost == "iterations":
        return _with_failures(cell, f"{bound}{count(value)}{'' if cell.exact else INEXACT}")
    return "" if np.isnan(value) else f"{bound}{'~' if cost == 'cpu' and not cell.compiled else ''}{digits(value)}"


def _with_failures(cell: Any, text: str) -> str:
    if cell.errors == cell.trials:
        return "error"
    share = "" if finished(cell) == cell.trials else f" ({finished(cell)}/{cell.trials})"
    return ("diverged" if has_diverged(cell) else text) + share


def _qualities(results: RunData, name: str, bold: bool, marked: bool) -> Texts:
    """The error, success or a metric. A `marked` line tells of failed trials, as IT would."""
    statistic = "mean" if name == "success" else results.experiment.statistic

    def text(cell: Any) -> str:
        written = quantities.text(name, getattr(cell, quantities.column(name, statistic)))
        return _with_failures(cell, written) if marked and (written or cell.errors) else written

    texts = _each(results.summary.itertuples(), text)
    if not bold:
        return texts
    scores = {key: cell.average(statistic) for key, cell in pairs.costs(results, name).items()}
    return _with_best(texts, {key: score for key, score in scores.items() if score or name != "success"})


def _spread(cell: Any, row: str) -> str:
    name = ROWS.get(row, row)
    quartiles = getattr(cell, f"{name}_q1"), getattr(cell, f"{name}_q3")
    written = count if row == "IT" else digits if row in ROWS else lambda value: quantities.text(name, value)
    return "" if np.isnan(quartiles[0]) else "–".join(map(written, quartiles))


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
    lines, notes, statistic, measure = {}, [], results.experiment.statistic, str(view.measure)
    solvers = list(zip(results.summary["label"], results.summary["solver"], strict=True))
    if view.speedup:
        base = label_of(view.speedup, results.experiment, solvers)
        lines["speed-up"] = _speedups(list(results.summary.itertuples()), base, view, statistic)
        notes.append(f"Speed-up: the {noun(view.cost)} of {base} over that of the method.")
    if view.versus:
        base = label_of(view.versus, results.experiment, solvers)
        lines[f"vs {base}"] = _outcomes(pairs.costs(results, measure), base)
        notes.append(f"Win, tie or loss against {base} in {noun(measure)}, by the 95% interval of the paired trials.")
    return lines, notes


def _speedups(cells: list[Any], base: str, view: View, statistic: str) -> Texts:
    bases = {cell.problem: cell for cell in cells if cell.label == base}
    cells = [cell for cell in cells if cell.problem in bases]
    texts = _each(cells, lambda cell: _speedup(cell, bases[cell.problem], view.cost, statistic))
    return _with_best(texts, _comparable(cells, view.cost, statistic)) if view.bold else texts


def _speedup(cell: Any, base: Any, cost: str, statistic: str) -> str:
    """A capped method gives only a bound, and two give nothing."""
    ours, theirs = getattr(cell, f"{cost}_{statistic}"), getattr(base, f"{cost}_{statistic}")
    solved, base_solved = _is_exact(cell, statistic), _is_exact(base, statistic)
    if not (solved or base_solved) or not ours > 0 or np.isnan(theirs):
        return ""
    if cell.diverged or base.diverged:
        return digits(theirs / ours) if solved and base_solved else ""
    bound = "<" if not solved else ">" if not base_solved else ""
    return f"{bound}{'~' if cost == 'cpu' and cell.compiled != base.compiled else ''}{digits(theirs / ours)}"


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
    experiment = results.experiment
    nouns = [ROW_NOUNS[row] for row in rows if row in ROW_NOUNS and not experiment.budget] or ["Values"]
    subject = " and ".join(filter(None, [", ".join(nouns[:-1]), nouns[-1]]))
    repeats = "of one trial" if experiment.trials == 1 else f"are {experiment.statistic}s of {experiment.trials} trials"
    notes = [f"{subject[0].upper()}{subject[1:]} {repeats}, {ending(results)}."]
    if "success" in rows:
        share = f"Success: the share of {experiment.trials} trials that reach {stopping(results) or 'an error of 0'}"
        share += f" within {budget(results)}." if experiment.budget else "."
        notes = [share] if set(rows) <= {"success", "verdict"} else [*notes, "Success: the share that met the rule."]
    if experiment.budget and "truth_error" in rows and results.summary["truth_error_median"].notna().to_numpy().any():
        notes.append(f"Error to truth: ${rule_formula('truth', '')}$.")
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
    if set(trials["status"]) - {"converged", "budget", "error"}:
        ended = "converged or spent the budget" if results.experiment.budget else "converged"
        notes.append(f"(k/n): only k of n trials {ended}. >: a cap, so a lower bound and not a count.")
    if results.experiment.about is None and "verdict" in rows:
        notes += _messages(trials)
    else:  # such as why the method that was added to a protocol has no passes
        notes += _messages(trials.loc[trials["label"].isin(list(results.guests))])
    return notes + (_notes_on_the_paper(results) if "verdict" in rows else []) + unmatched(results)


def _messages(trials: Any, most: int = 5) -> list[str]:
    """What the first few cells said, but for their warnings, which have notes of their own."""
    said: dict[Key, str] = {}
    for trial in trials.loc[trials["status"] != "error"].fillna({"message": "", "warnings": ""}).itertuples():
        message = trial.message
        for warning in trial.warnings.splitlines():
            message = message.replace(f"; {warning}", "").replace(warning, "").removeprefix("; ")
        if message:
            note = Advice(f"{trial.label} on {trial.problem}: status {trial.status}: {message}.")
            said.setdefault((trial.problem, trial.label), note)
    return list(said.values())[:most]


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
        counts = f"{own} are in the paper's order under clock=own and {paper} under clock=paper"
        notes.append(Advice(f"Of {total} pairs of times, {counts}."))
    return notes
