"""The lines that set each method against a named one: its speed-up, and whether its lead is real."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...conf.settings import Experiment
from ...conf.views import View
from ...problems.support.errors import InputError, unknown
from ..judging import pairs
from ..results import Results
from ..summary import is_solved
from .lines import Texts, digits, each
from .table import Bold

NOUNS = {"cpu": "CPU time", "iterations": "IT", "passes": "passes"}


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


def contrasts(results: Results, view: View) -> tuple[dict[str, Texts], list[str]]:
    """The lines by their names, and the notes that explain them."""
    lines, notes, noun = {}, [], NOUNS[view.measure]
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
    texts = each(cells, lambda cell: _speedup(cell, bases[cell.problem], view.measure))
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


def _outcomes(costs: dict[pairs.Key, pairs.Costs], base: str) -> Texts:
    return {
        (problem, label): pairs.outcome(*pairs.interval(cell, costs[problem, base]))
        for (problem, label), cell in costs.items()
        if label != base and (problem, base) in costs
    }
