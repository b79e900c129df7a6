"""A translation is compared with the NumPy form before it is timed, on the same system and from the same seed.

The two advance side by side, until the NumPy form meets the rule or the time for checks is spent. A gap between them
is put down to rounding only if NumPy strays about as far from itself once the last digits of the data are changed.
"""

import copy
import math
import weakref
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from ...problems.linalg.arrays import entries
from ...problems.linalg.scaling import norm
from ...problems.system import System
from ..core.clock import wall
from ..core.driver import Run
from ..core.schedules import EveryStep
from ..core.steppers import GeneratorStepper, Stepper
from ..core.user_code import UNCOMPILED
from ..core.watchdog import Overdue, Watchdog
from .program import NeedsNumPy
from .stepper import TranslatedStepper

STRIDE = 31  # steps to a call, at most
ROUNDING, PARTED = 1e-12, 1e-2  # gaps over the largest iterate: one that needs no excuse, and one between two paths
NOISE = {"": (2e-13, 2e-16), "float32": (1e-6, 1e-7)}  # relative changes of the data, by the method's precision
MARGIN = 100  # a gap may be this many times their effect


def checked_stepper(run: Run, parameters: dict[str, Any], system: Callable[[], System], seed: Any) -> type[Stepper]:
    """The form that is to run. What the reader must know goes into the run's notes."""
    comparison, kind, note = _Comparison(run, parameters, system, seed), TranslatedStepper, ""
    try:
        note = comparison.verdict()
    except NeedsNumPy as reason:
        kind, note = GeneratorStepper, f"{UNCOMPILED}: {reason}"
    except Overdue:
        note = "is not fully checked, as its NumPy form takes too long over a step"
        if isinstance(stuck := comparison.stepping, TranslatedStepper):
            stuck.checks.fault = f"its translation does not return from step {stuck.iterations + 1}"
            kind, note = GeneratorStepper, f"{UNCOMPILED}: {stuck.checks.fault}"
        run.watchdog = Watchdog(run.measured)  # the old one has ended with its thread
        weakref.finalize(run, run.watchdog.close)
    run.notes += (f"{run.method.name} {note}",) if note else ()
    return kind


class _Comparison:
    def __init__(self, run: Run, parameters: dict[str, Any], system: Callable[[], System], seed: Any) -> None:
        self.run, self.parameters, self.system, self.seed = run, parameters, system, seed
        self.stepping: Stepper | None = None  # the form that is at work
        self.agreed, self.allowed, self.scale = 0, ROUNDING, max(norm(run.criterion.system.x0), 1e-300)
        # Once only rounding is left of the error, either form may do anything, such as divide 0 by 0.
        first, self.criterion = run.criterion.first_error, copy.copy(run.criterion)
        self.criterion.tol = max(run.criterion.tol, first * ROUNDING ** (1 if run.criterion.target is None else 2))
        self.over = first <= self.criterion.tol

    def verdict(self) -> str:
        """A note, which is empty if all is well; or `NeedsNumPy`."""
        run = self.run
        compiled = run.call(partial(self._start, TranslatedStepper, self.system()), run.limits.seconds)
        run.call(compiled.prepare)
        checks, note, start = compiled.checks, "", wall()
        if checks.seconds > 0 and not (checks.fault or checks.note):
            try:
                note = self._compare(compiled, checks.seconds / 2)
            finally:
                checks.seconds -= wall() - start
        if checks.fault:
            raise NeedsNumPy(checks.fault)
        return checks.note or note

    def _compare(self, compiled: TranslatedStepper, seconds: float) -> str:
        call, checks = partial(self.run.call, seconds=self.run.limits.seconds + 2 * seconds), compiled.checks
        plain, schedule = self._start(GeneratorStepper, self.system()), EveryStep(self.criterion)
        plain.prepare(schedule.witnesses)
        side_by_side = partial(self._until_apart, plain, compiled, schedule, seconds)
        while True:
            try:
                gap = call(side_by_side)
            except Exception as error:
                if self.stepping is not compiled:  # if the translation fails there too, the run will say so
                    return f"is not fully checked, as its NumPy form raises {type(error).__name__}"
                checks.fault = f"only its translation fails at step {compiled.iterations + 1} ({error})"
                return ""
            if not gap:
                return ""
            noise = NOISE[compiled.program.mentioned("float32", in_setup=True)]
            # Each try has a fair chance to fall on the other side of a tie.
            tries = range(min(4 + int(2 / (plain.seconds + 1e-9)), 32))
            effects = (MARGIN * call(partial(self._effect_of, noise[k % 2], plain, k)) for k in tries)
            excuse = next((effect for effect in effects if effect >= gap), 0.0)
            if not 0 < excuse < PARTED:
                break
            self.allowed = excuse
        order = compiled.program.mentioned("argpartition", "partition", "argsort")
        if excuse and not order:
            return "and its NumPy form take different paths by rounding, as at a tie, so later steps are not checked"
        differs = f"differs from NumPy at step {call(partial(self._first_apart, plain.iterations))}"
        if order:
            checks.note = f"{differs}, and is not checked further: NumPy leaves the order of {order} unspecified"
        else:
            checks.fault = f"its translation {differs}"
        return ""

    @np.errstate(all="ignore")
    def _until_apart(self, plain: Stepper, compiled: Stepper, schedule: EveryStep, seconds: float) -> float:
        """The first gap that is not allowed, or 0. No step is taken that the run would not take."""
        criterion, limit, deadline = self.criterion, self.run.limits.iterations, wall() + seconds
        while not self.over:
            self.agreed, self.stepping = plain.iterations, plain
            plain.advance(min(self.agreed + min(self.agreed + 1, STRIDE), limit), watched=True)
            self.stepping = compiled
            compiled.advance_to(plain.iterations)
            self.stepping, size = None, norm(plain.x)
            self.scale = size if self.scale < size < math.inf else self.scale
            unsolved = size < 1e100 and (schedule.spares(plain.x) or criterion.error(plain.x) > criterion.tol)
            self.over = not unsolved or plain.iterations >= limit or wall() > deadline
            if (gap := self._gap(plain, compiled)) > self.allowed + 1e-16 * plain.iterations:  # each step rounds
                return gap
        return 0.0

    @np.errstate(all="ignore")
    def _effect_of(self, noise: float, plain: Stepper, seed: int) -> float:
        system, rng = self.system().copy(), np.random.default_rng(seed)
        system.x0 = system.x0.copy()
        for array in (entries(system.A), system.b, system.x0):
            array *= rng.normal(1, noise, array.shape)
        with suppress(Exception):  # a method that fails on such data excuses nothing
            return self._gap(plain, self._at(plain.iterations, GeneratorStepper, system))
        return 0.0

    def _first_apart(self, last: int) -> int:
        plain, compiled = (self._at(self.agreed, kind, self.system()) for kind in (GeneratorStepper, TranslatedStepper))
        with suppress(Exception):
            while plain.iterations < last and self._gap(plain, compiled) <= self.allowed:
                plain.advance_to(plain.iterations + 1)
                compiled.advance_to(plain.iterations)
        return plain.iterations

    def _gap(self, one: Stepper, other: Stepper) -> float:
        finite = [np.isfinite(stepper.x).all() for stepper in (one, other)]
        return norm(one.x - other.x) / self.scale if all(finite) else math.inf if any(finite) else 0.0

    def _at(self, iteration: int, kind: type[Stepper], system: System) -> Stepper:
        stepper = self._start(kind, system)
        stepper.prepare()
        stepper.advance_to(iteration)
        return stepper

    def _start(self, kind: Any, system: System) -> Any:
        return kind(self.run.method, self.parameters, system, self.seed)
