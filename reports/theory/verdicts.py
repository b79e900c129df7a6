"""Whether trials refute a bound on an expectation, and how loose its rate is.

The test is by betting, since errors that shrink geometrically have tails too heavy for a standard error. If a
quantity Q >= 0 has E Q <= B, a stake s in [0, 1] on each trial multiplies a gambler's wealth by 1 - s + s Q / B, whose
expectation is at most 1. So has the mean of the final wealth over stakes and steps, and by Markov's inequality it
reaches 1 / LEVEL with a probability of at most LEVEL, for any distribution and any number of trials.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import logsumexp

LEVEL = 0.001  # the chance that a true bound is said to fail
STAKES = (0.01, 0.03, 0.1, 0.3, 0.6, 0.99)
ROUNDING = 1e-12  # of the quantity at x0: less than this is not told from zero


@dataclass(frozen=True)
class Verdict:
    holds: bool
    closest: float  # the largest mean / bound after step 0
    observed: float  # rates: the fall of the logarithm per step
    promised: float

    @property
    def looseness(self) -> float:
        return self.observed / self.promised if self.promised > 0 else math.nan


def by_step(quantity: np.ndarray, bound: np.ndarray) -> pd.DataFrame:
    """From both sides, each (trials, steps + 1). A trial may have a bound of its own."""
    with np.errstate(all="ignore"):
        allowed = bound + ROUNDING * quantity[:, :1]
        ratios = np.where(allowed > 0, np.nan_to_num(quantity / allowed, nan=0, posinf=np.inf), np.inf)
        wealth = [np.log1p(stake * (ratios - 1)).sum(axis=0) for stake in STAKES]
        low, high = np.quantile(quantity, [0.05, 0.95], axis=0, method="nearest")
        columns = {"mean": quantity.mean(axis=0), "low": low, "high": high, "bound": bound.mean(axis=0)}
        evidence = logsumexp(wealth, axis=0) - np.log(len(STAKES))
    return pd.DataFrame({"step": np.arange(quantity.shape[1]), **columns, "log_wealth": evidence})


def judge(steps: pd.DataFrame) -> Verdict:
    """For the rows of one panel. Rates are taken over the second half of the steps that rounding has not reached."""
    mean, bound, wealth = (steps[name].to_numpy() for name in ("mean", "bound", "log_wealth"))
    holds = logsumexp(wealth[1:]) - np.log(len(wealth) - 1) < -np.log(LEVEL)
    allowed = bound[1:] + ROUNDING * mean[0]
    with np.errstate(all="ignore"):
        closest = np.max(mean[1:] / allowed) if np.all(allowed > 0) else np.inf
    if outruns(steps):
        return Verdict(bool(holds), float(closest), math.nan, math.nan)
    last = last_resolved(steps)
    return Verdict(bool(holds), float(closest), _rate(mean, last), _rate(bound, last))


def last_resolved(steps: pd.DataFrame) -> int:
    mean = steps["mean"].to_numpy()
    lost = np.flatnonzero(mean < ROUNDING * mean[0])
    return int(lost[0] if lost.size else len(mean)) - 1


def outruns(steps: pd.DataFrame) -> bool:
    """Whether the mean meets rounding before its bound promises any fall, so that their rates do not compare."""
    lost = last_resolved(steps) + 1
    return lost < len(steps) and bool(steps["bound"].to_numpy()[: lost + 1].min() > steps["mean"].iloc[0])


def rounded(number: float) -> str:
    """To three digits, as the table and the figure give a verdict's numbers."""
    if 100 <= number < 1e6:
        return f"{float(f'{number:.3g}'):.0f}"
    return "-" if math.isnan(number) else f"{number:#.3g}"


def _rate(values: np.ndarray, last: int) -> float:
    first = last // 2
    if first == last or not all(0 < values[k] < math.inf for k in (first, last)):
        return math.nan
    return (math.log(values[first]) - math.log(values[last])) / (last - first)
