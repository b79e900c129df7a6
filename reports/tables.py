"""A run as a table in its paper's layout."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .caveats import caveats, stopping, title
from .formats import Table
from .published import published
from .rankings import CLOCKS, agreement
from .results import Results
from .summary import is_solved
from .verdicts import VERDICTS, property_verdicts

PROPERTIES = {"density": "density (%)", "cond": "cond(A)", "norm2": "|A|_2^2"}

Texts = dict[tuple[str, str], str]  # by (problem, label)


def table(results: Results, transpose: bool = False) -> Table:
    """Methods down and problems across, or with `transpose` the other way round."""
    summary, lines = results.summary, _lines(results)
    problems = list(dict.fromkeys([*results.properties["problem"], *summary["problem"]]))
    labels = list(summary["label"].unique())
    groups = _property_groups(results, problems)
    if transpose:
        header, groups = labels, [_group(p, lines, [(p, label) for label in labels]) for p in problems]
    else:
        header = problems
        groups += [_group(label, lines, [(p, label) for p in problems]) for label in labels]
    return Table(title(results), ["", "", *header], groups, _notes(results), names=2)


def _group(name: str, lines: dict[str, Texts], keys: list[tuple[str, str]]) -> list[list[str]]:
    rows = [
        ["", line, *(texts.get(key, "") for key in keys)] for line, texts in lines.items() if texts.keys() & set(keys)
    ]
    return [[name, *rows[0][1:]], *rows[1:]] if rows else []


def _lines(results: Results) -> dict[str, Texts]:
    def each(frame: Any, text: Callable[[Any], str]) -> Texts:
        return {(row.problem, row.label): text(row) for row in frame.itertuples()}

    summary, scored, config = results.summary, results.scorecard, results.config
    lines = {
        "IT": each(summary, _iterations),
        "CPU": each(summary, _seconds),
        "accuracy": each(summary.dropna(subset="accuracy_median"), lambda cell: f"{cell.accuracy_median:.1%}"),
    }
    if config["paper"] == "runs":
        lines["error"] = each(summary.dropna(subset="error_median"), lambda cell: f"{cell.error_median:.2e}")
    if config["statistic"] == "mean":
        lines["mean IT"] = each(scored, lambda row: count(row.ours))
    lines["paper IT"] = each(scored, lambda row: _marked(count(row.published), row.flag))
    lines["verdict"] = each(scored, lambda row: row.verdict if row.flag == "cap" else f"{row.ratio:.2f} {row.verdict}")
    if scored.empty:
        times = published(config, "cpu")
        times = times.assign(label=times["label"].where(times["label"].isin(summary["label"]), times["label"] + "-2"))
        lines["paper CPU"] = each(times, lambda row: _marked(row.printed, row.flag))
    return lines


def _property_groups(results: Results, problems: list[str]) -> list[list[list[str]]]:
    medians: Any = results.properties.groupby(["problem", "quantity"], sort=False)["value"].median()
    judged = {(row["problem"], row["quantity"]): row for row in property_verdicts(results.properties, results.config)}
    lines = {
        "ours": {key: f"{value:.6g}" for key, value in medians.items()},
        "paper": {key: _marked(row["printed"], row["flag"]) for key, row in judged.items()},
        "verdict": {key: row["verdict"] for key, row in judged.items()},
    }
    quantities = results.properties["quantity"].unique()
    return [_group(PROPERTIES.get(q) or q, lines, [(p, q) for p in problems]) for q in quantities]


def count(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _iterations(cell: Any) -> str:
    if cell.errors == cell.trials:
        return "error"
    solved = "" if cell.converged == cell.trials else f" ({cell.converged}/{cell.trials})"
    if 2 * cell.diverged >= cell.trials:
        return f"diverged{solved}"
    return f"{'' if is_solved(cell) else '>'}{count(cell.iterations_median)}{solved}"


def _seconds(cell: Any) -> str:
    if np.isnan(cell.cpu_median):
        return ""
    return f"{'' if is_solved(cell) else '>'}{'' if cell.compiled else '~'}{cell.cpu_median:.3g}"


def _marked(text: str, flag: str) -> str:
    return {"cap": f">{text}", "misprint": f"{text} (sic)"}.get(flag, text)


def _notes(results: Results) -> list[str]:
    notes, config, trials = caveats(results), results.config, results.trials
    if trials.empty:
        return notes
    repeats = "of one trial" if config["trials"] == 1 else f"are medians of {config['trials']} trials"
    notes.append(f"IT and CPU (seconds) {repeats}, to {stopping(results)}.")
    unsolved = trials.loc[~trials["status"].isin(["converged", "error"])]
    if not unsolved.empty:
        notes.append("(k/n): only k of n trials converged. >: a cap, so a lower bound and not a count.")
        if config["paper"] == "runs":
            firsts = unsolved.drop_duplicates(["problem", "label"]).head(5).to_dict("records")
            notes += [f"{t['label']} on {t['problem']}: status {t['status']}: {t['message']}." for t in firsts]
    if not results.scorecard.empty:
        tally = ", ".join(f"{(results.scorecard['verdict'] == verdict).sum()} {verdict}" for verdict in VERDICTS)
        notes.append(f"Verdicts, with the ratio of our {config['statistic']} to the paper's count: {tally}.")
    (own, pairs), (paper, _) = (agreement(results, clock) for clock in CLOCKS)
    if pairs:
        notes.append(
            f"Of {pairs} pairs of times, {own} are in the paper's order under clock=own and {paper} under clock=paper."
        )
    return notes
