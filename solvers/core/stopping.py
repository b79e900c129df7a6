"""When a run ends. monitor.py applies a rule to a system."""

from dataclasses import dataclass
from typing import Literal

from ...problems.support.parameters import Count, NonNegative, Positive, bind
from ...problems.system import System

Rule = Literal["auto", "relative", "absolute", "initial", "max_violation", "normal", "rse", "truth", "distance"]
FROM_SOLUTION = ("rse", "distance")  # the rules that measure from x*


@dataclass(frozen=True, kw_only=True)
class Stop:
    """When a run ends. docs/configuration.md defines the rules."""

    rule: Rule = "auto"
    tol: NonNegative = 1e-8
    max_iter: Count | None = None  # None: max(2e6, 200 max(m, n))
    max_seconds: Positive | None = 60.0

    @classmethod
    def of(cls, **given: object) -> "Stop":
        return cls(**bind("stop", cls, given))

    def rule_for(self, system: System) -> Rule:
        if self.rule != "auto":
            return self.rule
        return "normal" if system.kind == "least_squares" else "relative"

    def iteration_cap(self, system: System) -> int:
        return self.max_iter or max(2_000_000, 200 * max(system.A.shape))
