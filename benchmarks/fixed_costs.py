"""What a run pays besides its steps: the set-up, and the counting of passes."""

from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import Any

import numba

from kaczbench.problems import System
from kaczbench.problems.support.parameters import bind
from kaczbench.solvers import solve
from kaczbench.solvers.core.steppers import KernelStepper
from kaczbench.solvers.core.witnesses import Witnesses, no_witnesses, unfinished
from kaczbench.solvers.registry import find

from .speed import REPEATS, Row, seconds, system

SMALL: dict[str, Any] = {"rk": {}, "skm": {}, "rmr": {}, "grabp_a": {}, "rek": {}, "trgs": {}, "lsqr": {}}
SPECTRAL: dict[str, Any] = {"grabp_a": {"blocks": "norm"}, "grabp_c": {"blocks": "norm"}, "paskm": {}}


def setup() -> Iterator[Row]:
    """The sizes are those of divorce and of ash958, where the set-up is most of a run."""
    for m, n, density, methods in ((50, 9, 0.7, SMALL), (958, 292, 0.007, SPECTRAL)):
        problem = system("sparse", m, n, density=density)
        for name, given in methods.items():
            ratio = median(_setup_seconds(name, problem, given) / _product_seconds(problem) for _ in range(REPEATS))
            yield f"sparse {m}x{n}: the set-up of {name} / one product by SciPy", ratio, ""
    for family, options in (("gaussian", {}), ("sparse", {"density": 0.01})):
        problem = system(family, 5000, 300, **options)
        for name, steps in (("rk", 50_000), ("gskm", 1000), ("rmr", 3000), ("grabp_a", 20)):
            ratio = _price_of_counting(name, problem, steps)
            yield f"{family} 5000x300: a step of {name} / the same without its count", ratio, "<= 1.05"


def _product_seconds(problem: System) -> float:
    return seconds(lambda: problem.A @ problem.x0, 100)


def _setup_seconds(name: str, problem: System, given: dict[str, Any]) -> float:
    """As a run reports it."""
    return solve(problem.A, problem.b, name, max_iter=20, **given).setup_seconds


def _price_of_counting(name: str, problem: System, steps: int) -> float:
    """Where nothing reads the count, LLVM removes it."""
    method, witnesses = find(name), no_witnesses(problem.A)
    step: Any = method.step

    def uncounted(state: Any, witnesses: Witnesses, count: int, watched: bool) -> int:
        for k in range(count):
            step(state)
            if watched and not unfinished(witnesses, state.x):
                return k + 1
        return count

    def timed(loop: Any, steps: int) -> float:
        stepper = KernelStepper(method, bind(name, method.setup, {}), problem, 0)
        stepper.prepare()
        loop = loop or method.compiled["loop"].specialise(stepper.state, witnesses, 0, False)
        return seconds(partial(loop, stepper.state, witnesses, steps, False))

    options: Any = {"nogil": True, "error_model": "numpy", "_nrt": False}
    plain = numba.njit(**options)(uncounted)
    timed(plain, 0)  # compiles it
    return median(timed(None, steps) / timed(plain, steps) for _ in range(2 * REPEATS))
