"""Whether one cell costs less than another. A difference counts only if the trials show it.

Trial k of every solver meets the same instance, so trials are compared in pairs, by the logarithm of the ratio of
their costs. Student's 95% interval for the mean of those decides: a win if it lies above 0, a loss if it lies below,
and otherwise a tie. A single trial has no interval, and so is a tie.
"""

from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...conf.papers import Until
from ..data import RunData
from ..summary import COSTS, change_clock

Outcome = Literal["win", "tie", "loss"]
Key = tuple[str, str]  # a problem and a label

CONFIDENCE = 0.95
UNSOLVED = np.log(2)  # a trial that did not get there loses its pair by at least this
WIDEST = np.log(1e6)  # for a cost of 0


class Costs(NamedTuple):
    """A cell's trials, in the order of their numbers. One that is not solved has spent at least its value."""

    values: np.ndarray
    solved: np.ndarray

    def average(self, statistic: str) -> float:
        """inf where most trials are unsolved. As in the summary, those count as at least the costliest solved one."""
        if self.solved.mean() <= 0.5:
            return np.inf
        values = np.where(self.solved, self.values, np.fmax(self.values, self.values[self.solved].max()))
        return float(np.mean(values) if statistic == "mean" else np.median(values))


def costs(results: RunData, measure: str, until: Until | None = None) -> dict[Key, Costs]:
    """`measure` is a cost or a clock. Cells that lack it, such as the passes of a NumPy method, are left out."""
    trials, curves = results.trials, results.curves if until else results.curves.iloc[:0]
    if measure in ("own", "paper"):
        trials, curves = change_clock(trials, curves, results.experiment.clock, measure)
    name = COSTS.get(measure, "cpu_seconds")
    trials = trials.assign(cost=trials[name], solved=trials["status"] == "converged")
    if until:
        trials = _cut_short(trials, curves.rename(columns={"iteration": "iterations"}), name, until)
    cells: Any = trials.groupby(["problem", "label"], sort=False)
    found = {key: Costs(cell["cost"].to_numpy(float), cell["solved"].to_numpy(bool)) for key, cell in cells}
    return {key: cell for key, cell in found.items() if not np.isnan(cell.values).all()}


def _cut_short(trials: pd.DataFrame, curves: pd.DataFrame, name: str, until: Until) -> pd.DataFrame:
    """Each trial's cost at the first sample of its curve that got that far."""
    key = ["problem", "label", "trial"]
    reached = curves["error"] <= until.error if until.satisfied is None else curves["satisfied"] >= until.satisfied
    first = curves.loc[reached].drop_duplicates(key)[[*key, name]].assign(reached=True)
    found = trials[key].merge(first, how="left", on=key)
    solved = found["reached"].notna().to_numpy()
    return trials.assign(cost=np.where(solved, found[name], trials["cost"]), solved=solved)


def interval(ours: Costs, theirs: Costs) -> tuple[float, float]:
    """For the factor by which `theirs` costs more."""
    count = min(ours.values.size, theirs.values.size)
    if count < 2:
        return 0.0, np.inf
    (a, a_solved), (b, b_solved) = ((cell.values[:count], cell.solved[:count]) for cell in (ours, theirs))
    with np.errstate(all="ignore"):
        logs = np.clip(np.nan_to_num(np.log(b / a)), -WIDEST, WIDEST)
    logs = np.select(
        [a_solved & b_solved, a_solved, b_solved], [logs, np.maximum(logs, UNSOLVED), np.minimum(logs, -UNSOLVED)], 0.0
    )
    radius = stdtrit(count - 1, (1 + CONFIDENCE) / 2) * logs.std(ddof=1) / np.sqrt(count)
    return float(np.exp(logs.mean() - radius)), float(np.exp(logs.mean() + radius))


def outcome(low: float, high: float, factor: float = 1.0, within: float | None = None) -> Outcome:
    """Whether an interval shows a lead by that factor, or with `within` that the costs are that close."""
    if within:
        return "win" if 1 / within <= low <= high <= within else "loss" if high < 1 / within or low > within else "tie"
    return "win" if low > factor else "loss" if high < factor else "tie"
