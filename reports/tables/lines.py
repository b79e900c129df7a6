"""The lines that each cell of a run has in a table: IT, CPU and so on."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ...conf.settings import AD_HOC
from ...conf.views import View
from ..judging import published
from ..results import Results
from ..summary import has_diverged, is_solved
from .table import Bold

Key = tuple[str, str]  # a problem and a label
Texts = dict[Key, str]

ROWS = {"IT": "iterations", "CPU": "cpu", "passes": "passes"}  # and their columns in the summary
INEXACT = "†"


def chosen_rows(results: Results, view: View) -> list[str]:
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


def measured(results: Results, view: View, rows: list[str]) -> dict[str, Texts]:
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
                lines[f"{name} spread"] = each(cells, lambda cell, name=name: _spread(cell, ROWS[name]))
        elif row == "accuracy":
            lines[row] = each(cells, lambda cell: _number(cell.accuracy_median, ".1%"))
        elif row == "error":
            lines[row] = each(cells, lambda cell: _number(cell.error_median, ".2e"))
        elif row == "truth":
            lines["error to truth"] = each(cells, lambda cell: _number(cell.truth_error_median, ".2e"))
    return lines


def verdicts(results: Results) -> dict[str, Texts]:
    """Beside a published count, the verdict. A paper without counts gets its times shown."""
    scored, lines = list(results.scorecard.itertuples()), {}
    if results.experiment.statistic == "mean":
        lines["mean IT"] = each(scored, lambda row: count(row.ours))
    lines["paper IT"] = each(scored, lambda row: marked(count(row.published), row.flag))
    lines["verdict"] = each(scored, lambda row: row.verdict if row.flag == "cap" else f"{row.ratio:.2f} {row.verdict}")
    if not scored:
        times = published.of(results.published, "cpu")
        lines["paper CPU"] = {(row["problem"], row["label"]): marked(row["printed"], row["flag"]) for row in times}
    return lines


def each(cells: Iterable[Any], text: Callable[[Any], str]) -> Texts:
    return {(cell.problem, cell.label): written for cell in cells if (written := text(cell))}


def count(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def digits(value: float) -> str:
    """Three significant digits, trailing zeros included, and no exponent unless the number is tiny."""
    if value >= 99.95 or value == 0:
        return f"{value:.0f}"
    return f"{value:.2e}" if value < 1e-6 else f"{value:.{2 - int(f'{value:.2e}'.partition('e')[2])}f}"


def marked(text: str, flag: str) -> str:
    return {"cap": f">{text}", "misprint": f"{text} (sic)"}.get(flag, text)


def _costs(cells: list[Any], cost: str, bold: bool) -> Texts:
    texts = each(cells, _iterations if cost == "iterations" else lambda cell: _amount(cell, cost))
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
