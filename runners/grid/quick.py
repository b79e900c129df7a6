"""scale=quick: how any experiment shrinks to seconds. Its own `quick:` block can do more."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...solvers.core.stopping import Stop

MOST_ITERATIONS = 5000


def thinned(values: list[Any]) -> list[Any]:
    """The first, middle and last value of an axis."""
    return values if len(values) <= 3 else [values[0], values[len(values) // 2], values[-1]]


def smaller(problem: Mapping[str, Any]) -> dict[str, Any]:
    """A tenth of the rows and columns, but at least 40 x 5."""
    least = {"m": 40, "n": 5}
    return {k: max(v // 10, min(v, least[k])) if k in least and isinstance(v, int) else v for k, v in problem.items()}


def fitted(solver: Mapping[str, Any], problem: Mapping[str, Any]) -> dict[str, Any]:
    """A sample no larger than the shrunken matrix."""
    too_large = solver.get("beta") and isinstance(problem.get("m"), int) and solver["beta"] > problem["m"]
    return {**solver, "beta": problem["m"]} if too_large else dict(solver)


def capped(stop: Stop) -> Stop:
    return replace(stop, max_iter=min(stop.max_iter or MOST_ITERATIONS, MOST_ITERATIONS))
