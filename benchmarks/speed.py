"""Kernels against BLAS, SciPy, plain NumPy and other solvers. Each function yields rows of the report."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from typing import Any

import kaczmarz
import numpy as np
from scipy.sparse import linalg

from kaczbench.problems import System
from kaczbench.problems.generators import matrices
from kaczbench.problems.generators.right_hand_sides import pose
from kaczbench.problems.support.parameters import bind
from kaczbench.solvers import solve
from kaczbench.solvers.core.clock import now
from kaczbench.solvers.core.steppers import KernelStepper
from kaczbench.solvers.registry import find

from .statements import STATEMENTS

Row = tuple[str, float, str]  # what, the ratio, and the target as "<= 2", ">= 20" or ""
REPEATS = 15
# Their NumPy statements spend their time in BLAS or LAPACK already, on the whole matrix or a large part of it.
WHOLE = ("motzkin", "grabp_c", "grabp_a", "block_kaczmarz", "grk", "mwrk", "fdbk", "sirt", "lsqr", "cgls")
STEPS = (  # a method, the rows of its block, the rows that a step reads in all, and the steps to time
    ("skm", 100, 100, 2000),
    ("rmr", 20, 30, 1500),  # b = Ax*, so half the rows are violated, and A_U' eta reads those again
    ("grabp_c", 5000, 5000, 60),
    ("grabp_a", 5000, 5000, 60),
    ("rabk", 30, 60, 500),
    ("amrabk", 30, 60, 500),
    ("reabk", 177, 353, 300),  # ten rows, and ten columns that each hold as much as 5000 / 300 rows
    ("grk", 5000, 5000, 60),
    ("mwrk", 5000, 5000, 60),
    ("fdbk", 5000, 5000, 30),
    ("quantile_rk", 400, 402, 500),
    ("sirt", 5000, 10_000, 30),
)


def system(family: str, m: int, n: int, rhs: Any = "tight", **options: Any) -> System:
    rng = np.random.default_rng(0)
    return pose(getattr(matrices, family).draw(rng, m=m, n=n, **options), rhs, rng)


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    start = now()
    for _ in range(repeats):
        work()
    return (now() - start) / repeats


def product_seconds(problem: System) -> float:
    return seconds(lambda: problem.A @ problem.x0, max(1, 250_000 // problem.b.size))


def step_seconds(name: str, problem: System, steps: int, seed: int = 0, **given: Any) -> float:
    method = find(name)
    run = KernelStepper(method, bind(name, method.setup, given), problem, seed)
    run.prepare()
    run.advance_to(steps)
    return (run.seconds - run.setup_seconds) / steps


def steps() -> Iterator[Row]:
    """Each repeat times the product and then the method, so that both meet the same machine."""
    for family, target in (("gaussian", "<= 1.5"), ("sparse", "<= 2")):
        problem = system(family, 5000, 300)
        for name, rows, read, count in STEPS:
            ratio = median(
                5000 / product_seconds(problem) / rows * step_seconds(name, problem, count, k) for k in range(REPEATS)
            )
            yield f"{family} 5000x300: a step of {name} / the product for {rows} rows", ratio, target
            if read != rows:
                yield f"{family} 5000x300: the same, for the {read} rows that {name} reads", ratio * rows / read, ""


def width() -> Iterator[Row]:
    """With the non-zeros of a row fixed at ten, a dense pass over x would make these ratios about 100."""
    narrow, wide = (system("sparse", 20_000, n, density=10 / n) for n in (20_000, 2_000_000))
    for name, given in (
        ("rk", {}),
        ("skm", {"beta": 10}),
        ("gskm", {"beta": 10}),
        ("paskm", {"beta": 10, "mu1": 0.3}),
        ("grmr", {}),
        ("cyclic", {"lower": 0}),
        ("sparse_kaczmarz", {}),
        ("tark", {"burn_in": 0}),
    ):
        ratio = median(
            step_seconds(name, wide, 20_000, k, **given) / step_seconds(name, narrow, 20_000, k, **given)
            for k in range(5)
        )
        yield f"sparse: a step of {name} with n = 2,000,000 / with n = 20,000", ratio, ""


def package() -> Iterator[Row]:
    problem = system("gaussian", 5000, 300, "consistent")

    def theirs() -> float:
        iterates = iter(kaczmarz.SVRandom.iterates(problem.A, problem.b, tol=None, maxiter=10**6))
        return seconds(lambda: next(iterates), 2000)

    ratio = median(theirs() / step_seconds("rk", problem, 50_000, k) for k in range(REPEATS))
    yield "gaussian 5000x300: a step of kaczmarz-algorithms' SVRandom / of rk", ratio, ">= 200"


def statements() -> Iterator[Row]:
    """To 1e-6 on Gaussian 5000 x 100. The statement makes the same steps, with a full test after each."""
    for name, statement in STATEMENTS.items():
        kind = find(name).solves
        inconsistent = kind == "least_squares" and name != "tark"  # whose error would fall only as 1 / sqrt(t)
        problem = system("gaussian", 5000, 100, "inconsistent" if inconsistent else "tight")
        A, b = problem.A, problem.b
        results = [solve(A, b, name, tol=1e-6) for _ in range(5)]
        start = time.perf_counter()
        solve(A, b, name, tol=1e-6)
        wall = time.perf_counter() - start

        def plain(
            statement: Any = statement, A: Any = A, b: Any = b, kind: str = kind, count: int = results[0].iterations
        ) -> None:
            for _, x in zip(range(count), statement(A, b, np.zeros(100), np.random.default_rng(0)), strict=False):
                r = A @ x - b
                np.linalg.norm(np.maximum(r, 0) if kind == "inequalities" else r if kind == "equations" else A.T @ r)

        plain(count=1)  # compiles its sampler
        theirs = seconds(plain)
        yield (
            f"plain NumPy / cpu_seconds of {name}",
            theirs / median(r.cpu_seconds for r in results),
            "" if name in WHOLE else ">= 20",
        )
        yield f"plain NumPy / wall time of solve() with {name}", theirs / wall, ""


def lsqr() -> Iterator[Row]:
    for family, m, n in (("gaussian", 2000, 50), ("gaussian", 5000, 300), ("sparse", 50_000, 200)):
        problem = system(family, m, n, "inconsistent")
        A, b = problem.A, problem.b
        count = solve(A, b, "lsqr").iterations
        theirs = partial(linalg.lsqr, A, b, atol=0, btol=0, conlim=0, iter_lim=count)
        for name in ("lsqr", "cgls"):
            ratio = median(solve(A, b, name).cpu_seconds / seconds(theirs) for _ in range(REPEATS))
            yield f"{family} {m}x{n}: {name} / as many steps of SciPy's lsqr", ratio, "<= 1.1"


def highs() -> Iterator[Row]:
    problem = system("gaussian", 5000, 300, "slack")
    results = [solve(problem.A, problem.b, name) for name in ("highs_ipm", "highs_simplex", "highs_pdlp")]
    fastest = min(result.cpu_seconds for result in results if result.status == "converged")
    ours = median(solve(problem.A, problem.b, "grabp_a", seed=k).cpu_seconds for k in range(REPEATS))
    yield "gaussian 5000x300 to 1e-8: the fastest HiGHS method / grabp_a", fastest / ours, ">= 30"
