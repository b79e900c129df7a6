"""The words beside a table or a figure: its title, its stopping rule, and what a reader must know of the run."""

import re
from collections.abc import Iterable, Sequence

from ..conf.readings import Cause, Change, selections
from ..conf.settings import AD_HOC
from .data import RunData
from .judging import published
from .quantities import noun, overspent
from .summary import uncounted

FITTED = "reading=fitted: what the authors probably ran, not what they wrote."


class Advice(str):
    """A note for whoever made the run. It does not belong in a paper, so the LaTeX leaves it out."""

    __slots__ = ()


def rule_formula(rule: str, kind: str) -> str:
    """What a stopping rule compares with its tolerance, in TeX."""
    r, r0 = ("(Ax-b)^+", "(Ax_0-b)^+") if kind == "inequalities" else ("Ax-b", "Ax_0-b")
    return {
        "relative": rf"\|{r}\|_2/\|b\|_2",
        "absolute": rf"\|{r}\|_2",
        "initial": rf"\|{r}\|_2/\|{r0}\|_2",
        "max_violation": rf"\|{r}\|_\infty/\|{r0}\|_\infty",
        "normal": r"\|A^T(Ax-b)\|_2/\|A^Tb\|_2",
        "rse": r"\|x-x_*\|_2^2/\|x_*\|_2^2",
        "distance": r"\|x-x_*\|_2^2",
        "discrepancy": rf"\|{r}\|_2/\|e\|_2",
        "truth": r"\|x-x_{\mathrm{true}}\|_2^2/\|x_{\mathrm{true}}\|_2^2",
    }[rule]


def stopping(results: RunData) -> str:
    """The stopping rules, as maths. Beside a budget, a tolerance of 0 is no rule."""
    tolerances: dict[str, dict[str, None]] = {}
    for cell in results.summary.dropna(subset="rule").to_dict("records"):
        rule = cell["rule"]
        if rule in results.metrics:
            start = rf"{noun(rule)} $\{'ge' if results.metrics[rule] else 'le'}"
        elif cell["tol"] or not results.experiment.budget:
            start = rf"${rule_formula(rule, cell['kind'])} \le"
        else:
            continue
        tolerances.setdefault(start, {})[_power(cell["tol"])] = None
    return "; ".join(f"{start} {', '.join(tols)}$" for start, tols in tolerances.items())


def budget(results: RunData) -> str:
    """Such as: a budget of 60 passes."""
    singular = {"iterations": "iteration", "passes": "pass", "seconds": "second"}
    amounts = [f"{n:.10g} {singular[unit] if n == 1 else unit}" for unit, n in results.experiment.budget.items()]
    return f"a budget of {' or '.join(amounts)}" if amounts else ""


def ending(results: RunData) -> str:
    """What ended the trials, to close a sentence."""
    rules = stopping(results)
    if not results.experiment.budget:
        return f"to {rules}"
    return f"after {budget(results)}" + (f", or sooner at {rules}" if rules else "")


def _power(value: float) -> str:
    """Such as 10^{-6}."""
    return re.sub(r"(.+)e\+?(-?)0*(\d+)", r"\1\\times10^{\2\3}", f"{value:g}").removeprefix(r"1\times")


def title(results: RunData) -> str:
    experiment = results.experiment
    quick = " [scale=quick]" if experiment.scale == "quick" else ""
    return f"{results.name}{quick}{mark(results)}" + (f": {experiment.title}" if experiment.title else "")


def mark(results: RunData) -> str:
    return " [reading=fitted]" if results.reading == "fitted" else ""


def caption(results: RunData) -> str:
    """For a table that goes into a paper."""
    labels = list(results.summary["series"].unique())
    subject = f"A comparison of {short_list(labels)}" if labels else "Properties of the matrices"
    spent = f", with {budget(results)}" if results.experiment.budget else ""
    return (results.experiment.title or subject) + spent + (" (fitted reading)" if results.reading == "fitted" else "")


def caveats(results: RunData, shows_time: bool = True) -> list[str]:
    experiment, trials = results.experiment, results.trials
    lines = [" ".join(experiment.caption.split())] if experiment.caption else []
    lines += _on_the_reading(results)
    if experiment.view.kind == "figure" and experiment.view.needs_trials:
        fewer = experiment.paper != AD_HOC and experiment.trials < experiment.planned_trials
        planned = f", where the experiment has {experiment.planned_trials}" if fewer else ""
        lines.append(f"Trials: {experiment.trials}{planned}.")
        lines += [f"Each ends {ending(results)}."] if experiment.budget else []
    if experiment.scale == "quick":
        lines.append("scale=quick: shrunk to run in seconds. This is not the paper's experiment, and is not scored.")
    if experiment.changes and (experiment.about or experiment.claims or not results.published.empty):
        changes = " ".join(experiment.changes)
        lines.append(Advice(f"Changed from the protocol by {changes}; the scorecard leaves this run out."))
    if experiment.clock == "paper":
        lines.append("clock=paper: CPU includes a full stopping test at every iteration.")
    for frame in (trials, results.properties):
        for note, group in frame.loc[frame["notes"].fillna("") != ""].groupby("notes", sort=False):
            lines.append(f"{', '.join(group['problem'].unique())}: {note}.")
    if shows_time and (uncompiled := list(trials.loc[~trials["compiled"].astype(bool), "series"].unique())):
        names = ", ".join(uncompiled)
        lines.append(f"Not compiled, so its times (marked ~) are not comparable with the others: {names}.")
    if beyond := sorted({label for _, label in overspent(results)}):
        lines.append(f"Not held to the budget, and so not compared with the others: {short_list(beyond)}.")
    return list(dict.fromkeys(lines + _warnings(results) + mixed_cpus(trials["host_cpu"].dropna())))


def _warnings(results: RunData) -> list[str]:
    """Once for each method and cause."""
    causes: dict[str, tuple[str, dict[str, None]]] = {}  # the first wording of each, and its problems
    for problem, warnings in results.trials[["problem", "warnings"]].dropna().to_numpy():
        for warning in warnings.splitlines():
            causes.setdefault(re.sub(r"step \d+", "", warning), (warning, {}))[1][problem] = None
    return [Advice(f"Warning, on {short_list(list(own))}: {sentence(warning)}") for warning, own in causes.values()]


def _on_the_reading(results: RunData) -> list[str]:
    changes = results.experiment.fitted_changes
    if results.reading == "fitted":
        return [FITTED, *map(_on_a_change, changes)]
    texts = " ".join(sentence(change.text) for change in changes)
    return [Advice(f"reading=fitted would change this: {texts}")] if changes else []


def _on_a_change(change: Change) -> str:
    fitted_on, predicted = ("; ".join(map(str, selections(cells))) for cells in (change.fitted_on, change.predicted))
    evidence = f"Fitted on {fitted_on}. It then predicted {predicted or 'no other cell'}."
    return f"{sentence(change.text)} {sentence(change.reason)} {evidence}"


def on_a_cause(cause: Cause) -> str:
    return f"{sentence(cause.text)} Tested: {sentence(cause.test)}"


def sentence(text: str) -> str:
    """On one line, and with a full stop."""
    return " ".join(text.split()).removesuffix(".") + "."


def of_figure(results: RunData) -> list[str]:
    shows_passes = any("passes" in (axes.x, axes.y, axes.z) for axes in results.experiment.view.shown)
    return caveats(results) + (without_passes(results) if shows_passes else []) + unmatched(results)


def unmatched(results: RunData) -> list[str]:
    """Published numbers that match no cell are most often mistyped, so the note gives the right spellings."""
    names = published.unmatched(results.published, results.trials, results.properties)
    if not names:
        return []
    note = f"These published numbers match no cell, and are not judged: {short_list(names)}."
    if not results.experiment.is_built_in:
        problems, labels = (list(results.summary[column].unique()) for column in ("problem", "label"))
        note += f" The problems are {short_list(problems)}; the labels are {short_list(labels)}."
    return [Advice(note)]


def without_passes(results: RunData) -> list[str]:
    cells = results.summary
    names = list(cells.loc[cells["label"].isin(list(uncounted(cells, "passes"))), "series"].unique())
    return [f"Passes are left out where some work was not counted or declared: {short_list(names)}."] if names else []


def mixed_cpus(cpus: Iterable[str]) -> list[str]:
    names = sorted(set(cpus))
    warning = f"Warning: these times come from different CPUs and are not comparable: {'; '.join(names)}."
    return [warning] if len(names) > 1 else []


def short_list(names: Sequence[str], most: int = 12) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
