"""A generator under `compile=True` against the built-in kernel of the same method."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

from kaczbench.problems import System
from kaczbench.solvers import Result, draw, method, solve, squared_row_norms, weighted
from kaczbench.solvers.api import as_method

from .speed import REPEATS, Row, system

EXAMPLE = Path(__file__).parent.parent / "examples" / "block_compiled.py"
STEPS = 2000


@method(solves="equations", compile=True)
def _one_row(A: Any, b: Any, x: Any, rng: Any) -> Iterator[Any]:
    norms = squared_row_norms(A)
    rows = weighted(norms, rng)
    while True:
        i = draw(rows)
        x += (b[i] - A[i] @ x) / norms[i] * A[i]
        yield x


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
        ratios = (_step_seconds(problem, _one_row, 20_000) / _step_seconds(problem, "rk", 20_000) for _ in range(5))
        yield f"{family} {m}x{n}: RK as a compiled generator / rk, a step", median(ratios), ""
