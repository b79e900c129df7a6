"""What a bound is, how one is declared, and how it is found by name."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from ...problems.support.errors import InputError, unknown
from ...problems.support.parameters import declared
from ...problems.support.plugins import plugin
from ..api import as_method
from ..core.method import Method

PAPERS = ("rp", "skm", "gskm", "grabp", "rmr", "trgs")

Sides = tuple[np.ndarray, np.ndarray]  # a quantity at each step of one trial, and the bound on its expectation


@dataclass(frozen=True)
class Bound:
    """`sides(t, **parameters)` gives `Sides` for a `Trajectory`. It may name any of the method's parameters."""

    sides: Callable[..., Any]
    method: Method
    title: str
    quantity: str
    first_step: dict[str, Any] | None = None  # parameters for one step, after which the method starts afresh

    @property
    def name(self) -> str:
        return self.sides.__name__

    @property
    def defined_in(self) -> str:
        return self.sides.__module__


def bound(solver: Method | str, title: str = "", quantity: str = "quantity") -> Callable[..., Bound]:
    """Declare a convergence bound, for `check_bounds` to test.

    The decorated function gets a `Trajectory`, and as keywords any of the method's parameters that it names. It returns
    a quantity at each step, which must not be negative, and the bound on its expectation.

    Parameters
    ----------
    solver : str or method
        The method that the theorem is about.
    title : str, optional
        The theorem's name; by default the function's.
    quantity : str, default "quantity"
        What it bounds, for the table and the axis.

    Returns
    -------
    decorator
        Its result stands wherever a bound's name does.

    Examples
    --------
    >>> from kaczbench.solvers import bound
    >>> @bound("rk", "Strohmer and Vershynin")
    ... def linear_rate(t):
    ...     errors = t.distance(t.x) ** 2
    ...     return errors, (1 - t.sigma[-1] ** 2 / t.frobenius) ** t.k * errors[0]
    >>> linear_rate.title
    'Strohmer and Vershynin'
    """
    if not isinstance(solver, Method | str):
        raise InputError("name the method that the bound is about, as @bound(my_method)")
    method = as_method(solver)
    if method.style == "library":
        raise InputError(f"{method.name} is a library's solver, whose steps cannot be followed one by one")

    def declare(sides: Callable[..., Any]) -> Bound:
        for name in declared(sides).keys() - declared(method.setup).keys():
            raise unknown(f"{method.name} parameter", name, declared(method.setup))
        return Bound(sides, method, title or sides.__name__, quantity)

    return declare


def as_bound(name: object) -> Bound:
    """The bound that a name such as skm/theorem_1, or a file, stands for."""
    if isinstance(name, Bound):
        return name
    if not isinstance(name, str):
        raise InputError(f"a bound is a name, FILE.py or a function marked @bound(...), not a {type(name).__name__}")
    if file := plugin(name):
        return file.find(Bound, "bound")
    if name not in (known := built_in()):
        raise unknown("bound", name, known)
    return known[name]


def built_in() -> dict[str, Bound]:
    members = {paper: vars(import_module(f".{paper}", __package__)).values() for paper in PAPERS}
    return {f"{paper}/{item.name}": item for paper in PAPERS for item in members[paper] if isinstance(item, Bound)}
