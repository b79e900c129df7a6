"""`solve(A, b, kind=...)` as a user times it: the wall clock around the call, beside the best that an expert has."""

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from itertools import islice, product
from pathlib import Path
from statistics import geometric_mean
from typing import Any, get_args

import numpy as np

from kaczbench.problems import System
from kaczbench.problems.system import Kind
from kaczbench.solvers import solve

from . import experts, families
from .experts import Expert
from .speed import Row

SIZES = ((2000, 50), (5000, 300), (50_000, 50), (100_000, 300))  # a sparse family has four times the rows
PATIENCE = 20  # times auto's time, after which a rival is stopped, and taken to have needed that long
FAMILIES = {"tuned": families.TUNED, "held out": families.HELD_OUT}


def auto_inequalities() -> Iterator[Row]:
    yield from _race("inequalities", _rivals_on_inequalities(), ">= 5")


def auto_equations() -> Iterator[Row]:
    yield from _race("equations", experts.LINEAR, ">= 2.5")


def auto_least_squares() -> Iterator[Row]:
    yield from _race("least_squares", experts.LINEAR, ">= 1")


def auto_threads() -> Iterator[Row]:
    """The same three, with all threads for both sides."""
    yield from _race("inequalities", dict(islice(_rivals_on_inequalities().items(), 1)), ">= 4")
    for kind, target in (("equations", ">= 2"), ("least_squares", ">= 1")):
        yield from _race(kind, dict(islice(experts.LINEAR.items(), 1)), target)


def _rivals_on_inequalities() -> dict[str, list[Expert]]:
    if not find_spec("suppy"):
        print("SupPy is left out; pip install -e '.[bench]' adds it", file=sys.stderr)
    usual = [experts.lbfgs, *(experts.SUPPY if find_spec("suppy") else ())]
    return {"L-BFGS or SupPy": usual, "those, or L-BFGS on unit rows": [partial(experts.lbfgs, unit_rows=True)]}


def _race(kind: Any, against: dict[str, list[Expert]], target: str) -> Iterator[Row]:
    """Each entry of `against` adds its rivals to those before it. The target is against the first."""
    for group, members in FAMILIES.items():
        ratios = {case: _ratios(system, against) for case, system in _systems(kind, members)}
        for k, rivals in enumerate(against):
            what, column = f"{kind}, {group}: {rivals} / auto", {case: own[k] for case, own in ratios.items()}
            yield f"{what}, geometric mean of {len(column)}", geometric_mean(column.values()), "" if k else target
            for m, n in SIZES:
                sized = [ratio for case, ratio in column.items() if case.endswith(f" {m}x{n}")]
                yield f"{what}, at {m}x{n}", geometric_mean(sized), ""
            worst = min(column, key=column.__getitem__)
            yield f"{what}, at worst: {worst}", column[worst], ""


def _systems(kind: Kind, members: tuple[families.Family, ...]) -> Iterator[tuple[str, System]]:
    for (m, n), family in product(SIZES, members):
        rng = np.random.default_rng([m, n])
        A = family(rng, m, n)
        for slack in (False, True) if kind == "inequalities" else (False,):
            yield f"{family.__name__}{' with slack' * slack} {m}x{n}", families.posed(A, kind, slack, rng)


def _ratios(system: System, against: dict[str, list[Expert]]) -> list[float]:
    """Short runs are repeated, and the best time counts."""
    own = min(_auto(system) for _ in range(3))
    best, ratios = PATIENCE * own, []
    for rivals in against.values():
        for rival in rivals:
            seconds = rival(system, best)
            best = min(best, seconds, *(rival(system, best) for _ in range(2 if seconds < 0.03 else 0)))
        ratios.append(best / own)
    return ratios


def _auto(system: System) -> float:
    start = time.perf_counter()
    result = solve(system.A, system.b, kind=system.kind, tol=experts.TOL)
    seconds = time.perf_counter() - start
    if not experts.passes(system, result.x):
        raise AssertionError(result.message)
    return seconds


def auto_memory() -> Iterator[Row]:
    """The peak of what NumPy allocates during the call. A is mapped read-only from a file, or is CSR."""
    rng = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "A.npy"), families.correlated_columns(rng, 50_000, 100))
        mapped, sparse = np.load(path, mmap_mode="r"), families.sparse(rng, 50_000, 100)
        for layout, A in (("memmap 50000x100", mapped), ("CSR 200000x200", sparse)):
            size = A.nbytes if A is mapped else A.data.nbytes + A.indices.nbytes + A.indptr.nbytes
            calls: list[tuple[str, Any]] = [("auto", kind) for kind in get_args(Kind)]
            calls += [("two_cut", "inequalities"), ("rk", "equations")]
            for name, kind in calls:
                call = partial(solve, A, families.posed(A, kind, False, rng).b, name, kind=kind, measure=False)
                yield f"{layout}: extra memory of {name} on {kind} / the matrix", _peak(call) / size, "<= 0.5"


def _peak(call: Any) -> int:
    call(max_iter=300)  # compiles
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
