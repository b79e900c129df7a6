"""What measuring costs: the wall time of a run, over 3 times its cpu_seconds plus 25 products Ax."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean, median
from typing import Any

import numpy as np

from kaczbench.problems import System, load
from kaczbench.problems.datasets.store import MissingData
from kaczbench.problems.metrics import BUILT_IN
from kaczbench.problems.support.parameters import bind
from kaczbench.solvers import Result, solve
from kaczbench.solvers.api import run
from kaczbench.solvers.core.result import Recording
from kaczbench.solvers.core.stopping import Stop
from kaczbench.solvers.registry import find, names

from .speed import Row, seconds, system

TARGET = "<= 1"
SLOW = ("tark", "sirt")  # they are not meant to reach the default tolerance
RHS = {"inequalities": "tight", "equations": "consistent", "least_squares": "inconsistent"}
SKM = {"normalize": True, "x0": 10}
CURVES = Recording(per_decade=40, metrics=(BUILT_IN["satisfied"],))
SHAPES: tuple[tuple[str, int, int, dict[str, Any], str], ...] = (  # and the methods, each with its rule after a colon
    ("gaussian", 100_000, 300, {}, "grmr rp two_cut rk"),
    ("gaussian", 5000, 300, {}, "rp:absolute rp:initial rp:max_violation rk:rse rk:distance rk:truth"),
    ("sparse", 50_000, 1000, {"density": 0.01}, "rp grmr rk rek"),
    ("sparse", 2000, 100_000, {"density": 0.0002}, "gskm rk rk:rse"),
    ("gaussian", 200, 20, {}, "rk"),
)
TRIALS: tuple[tuple[str, dict[str, Any], Stop, Recording], ...] = (  # of SKM, as its paper's figures pose them
    ("gaussian", {"m": 50_000, "n": 100, "rhs": "halfnormal"}, Stop(rule="absolute", tol=2**-14), CURVES),
    ("correlated", {"m": 10_000, "n": 100, "rhs": "halfnormal"}, Stop(rule="initial", tol=2**-14), Recording()),
    ("netlib/blend", {"form": "standard", "optimum": -30}, Stop(rule="initial", tol=1e-3), Recording()),
    ("netlib/bandm", {"form": "standard", "optimum": -150}, Stop(rule="initial", tol=1e-2), Recording()),
    ("svm/breast_cancer", {}, Stop(rule="initial", tol=5e-4), Recording()),
    ("svm/credit", {}, Stop(rule="initial", tol=1e-2), Recording()),
)


def measured() -> Iterator[Row]:
    yield from _every_method()
    for family, m, n, options, cases in SHAPES:
        posed: dict[str, System] = {}
        for case in cases.split():
            name, _, rule = case.partition(":")
            rhs = RHS[find(name).solves]
            if rhs not in posed:
                posed = {rhs: system(family, m, n, rhs, **options)}
            share = _share_of_solve(posed[rhs], name, rule or "auto")
            yield f"{family} {m}x{n}: solve with {case} / its allowance", share, TARGET
    for name, options, stop, recording in TRIALS:
        try:
            problem = load(name, **options, **SKM)
        except MissingData:
            continue
        method = find("skm")
        trial = partial(run, method, bind("skm", method.setup, {"beta": 30, "delta": 1.4}), problem, stop, 0, recording)
        yield f"{name}: a trial of skm, samples={recording.per_decade} / its allowance", _share(trial, problem), TARGET


def _every_method() -> Iterator[Row]:
    problems = {kind: system("gaussian", 5000, 300, rhs) for kind, rhs in RHS.items()}
    iterative = [name for name in names() if find(name).style == "compiled" and name not in SLOW]
    shares = {name: _share_of_solve(problems[find(name).solves], name, "auto") for name in iterative}
    what = f"gaussian 5000x300: solve / its allowance, over {len(shares)} methods"
    yield f"{what}, in the geometric mean", geometric_mean(shares.values()), TARGET
    for name in sorted(shares, key=shares.__getitem__)[-3:]:
        yield f"{what}, among the worst three: {name}", shares[name], TARGET


def _share_of_solve(problem: System, name: str, rule: Any) -> float:
    known: Any = {"truth": problem.solution} if rule == "truth" else {}
    if rule in ("rse", "distance"):
        known["solution"] = problem.nearest_solution()
    return _share(partial(solve, problem.A, problem.b, name, stop=rule, **known), problem)


def _share(work: Callable[[], Result], problem: System) -> float:
    """The median of three, after a run that warms up."""
    x, shares = np.ones(problem.x0.size), []
    for _ in range(4):
        start = time.perf_counter()
        result = work()
        wall = time.perf_counter() - start
        product = median(seconds(lambda: problem.A @ x) for _ in range(3))
        shares.append(wall / (3 * result.cpu_seconds + 25 * product))
    return median(shares[1:])
