"""A generator under `compile=True` against the built-in kernel of the same method."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

from kaczbench.problems import System
from kaczbench.solvers import Result, solve
from kaczbench.solvers.api import as_method

from .speed import REPEATS, Row, system

EXAMPLE = Path(__file__).parent.parent / "examples" / "block_compiled.py"
STEPS = 2000


def _solved(problem: System, solver: Any, **options: Any) -> Result:
    return solve(problem.A, problem.b, solver, **options)


def _step_seconds(problem: System, solver: Any, steps: int = STEPS) -> float:
    result = _solved(problem, solver, tol=0, max_iter=steps)
    return (result.cpu_seconds - result.setup_seconds) / result.iterations


def flag() -> Iterator[Row]:
    """The two draw the same blocks, and so take the same steps."""
    compiled = as_method(EXAMPLE)
    plain = replace(compiled, style="numpy")
    for family, m, n in (("gaussian", 5000, 300), ("gaussian", 1000, 50), ("sparse", 5000, 300)):
        problem, what = system(family, m, n, "consistent"), f"{family} {m}x{n}: block_compiled.py"
        ratio = median(_step_seconds(problem, compiled) / _step_seconds(problem, "rabk") for _ in range(REPEATS))
        yield f"{what} / rabk, a step", ratio, "<= 1.5"
        ratios = (_solved(problem, compiled).cpu_seconds / _solved(problem, "rabk").cpu_seconds for _ in range(REPEATS))
        yield f"{what} / rabk, cpu_seconds", median(ratios), "<= 1.5"
        ratio = median(_step_seconds(problem, plain, 200) / _step_seconds(problem, compiled) for _ in range(3))
        yield f"{what} without the flag / with it, a step", ratio, ""
