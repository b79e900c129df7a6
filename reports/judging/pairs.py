"""Whether one cell costs less than another. A difference counts only if the trials show it.

Trial k of every solver meets the same instance, so trials are compared in pairs, by the logarithm of the ratio of
their costs. Student's 95% interval for the mean of those decides: a win if it lies above 0, a loss if it lies below,
and otherwise a tie. A single trial has no interval, and so is a tie. Errors and metrics are compared likewise.
"""

from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from .. import quantities
from ..data import RunData
from ..summary import COSTS, change_clock, quality

Outcome = Literal["win", "tie", "loss"]
Key = tuple[str, str]  # a problem and a label

CONFIDENCE = 0.95
UNSOLVED = np.log(2)  # a trial that did not get there loses its pair by at least this
WIDEST = np.log(1e6)  # for a cost of 0


class Costs(NamedTuple):
    """A cell's trials, in the order of their numbers. One that is not solved has spent at least its value."""

    values: np.ndarray
    solved: np.ndarray
    more_is_better: bool = False

    def average(self, statistic: str) -> float:
        """The less the better: inf where most trials are unsolved. Those count as at least the worst solved one."""
        if self.solved.mean() <= 0.5:
            return np.inf
        values = -self.values if self.more_is_better else self.values
        values = np.where(self.solved, values, np.fmax(values, values[self.solved].max()))
        return float(np.mean(values) if statistic == "mean" else np.median(values))


def costs(results: RunData, measure: str, goal: tuple[str, float] | None = None) -> dict[Key, Costs]:
    """`measure` is a cost, a clock, the error, success or a metric, at the end or where the curve reaches the `goal`.

    Cells that lack it are left out, and so are those that do not compare: by their time, if they are not compiled,
    and by their answers, if they overspent a budget.
    """
    is_time = measure in ("cpu", "own", "paper")
    if is_time or measure in COSTS:
        trials, more, left_out = _spent(results, measure, goal), False, set()
    else:
        more, is_time = quantities.more_is_better(results, measure), "seconds" in results.experiment.budget
        trials, left_out = _achieved(results.trials, measure, more), quantities.overspent(results)
    cells: Any = trials.groupby(["problem", "label"], sort=False)
    found = {
        key: Costs(cell["cost"].to_numpy(float), cell["solved"].to_numpy(bool), more)
        for key, cell in cells
        if key not in left_out and (not is_time or cell["compiled"].all())
    }
    return {key: cell for key, cell in found.items() if not np.isnan(cell.values).all()}


def _achieved(trials: pd.DataFrame, name: str, more_is_better: bool) -> pd.DataFrame:
    """By the stopping rule's own measure, all trials that met it are level."""
    values = quality(trials, name, more_is_better)
    is_rule = (trials["rule"].replace("truth", "truth_error") == name) | (name == "error")
    values = np.where(is_rule & (trials["status"] == "converged"), trials["tol"], values)
    return trials.assign(cost=values, solved=~np.isnan(values))


def _spent(results: RunData, measure: str, goal: tuple[str, float] | None) -> pd.DataFrame:
    """Each trial's cost at its end, or at the first sample of its curve that reached the goal."""
    trials, curves = results.trials, results.curves if goal else results.curves.iloc[:0]
    if measure in ("own", "paper"):
        trials, curves = change_clock(trials, curves, results.experiment.clock, measure)
    name, key = COSTS.get(measure, "cpu_seconds"), ["problem", "label", "trial"]
    if goal is None:
        return trials.assign(cost=trials[name], solved=trials["status"] == "converged")
    quantity, value = quantities.canonical(goal[0]), goal[1]
    reached = curves[quantity] >= value if quantities.more_is_better(results, quantity) else curves[quantity] <= value
    first = curves.loc[reached].rename(columns={"iteration": "iterations"}).drop_duplicates(key)
    found = trials[key].merge(first[[*key, name]].assign(reached=True), how="left", on=key)
    solved = found["reached"].notna().to_numpy()
    return trials.assign(cost=np.where(solved, found[name], trials[name]), solved=solved)


def lead(ours: np.ndarray, theirs: np.ndarray, more_is_better: bool) -> np.ndarray:
    """The logarithm of the factor by which `ours` are better. Beside a negative value, their relative difference."""
    a, b = (theirs, ours) if more_is_better else (ours, theirs)
    with np.errstate(all="ignore"):
        difference = np.where(np.isinf(b - a), np.sign(b - a), (b - a) / (abs(a) + abs(b)))
        logs = np.where((a < 0) | (b < 0), 2 * difference, np.log(b / a))
    return np.clip(np.nan_to_num(logs), -WIDEST, WIDEST)


def interval(ours: Costs, theirs: Costs) -> tuple[float, float]:
    """For the factor by which `theirs` costs more, or is worse."""
    count = min(ours.values.size, theirs.values.size)
    if count < 2:
        return 0.0, np.inf
    (a, a_solved), (b, b_solved) = ((cell.values[:count], cell.solved[:count]) for cell in (ours, theirs))
    logs = lead(a, b, ours.more_is_better)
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
