"""Run any method on a system."""

import os
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from ..problems.support.errors import InputError
from ..problems.support.parameters import Natural, bind, checked, declared
from ..problems.support.plugins import plugin
from ..problems.system import Kind, System
from .auto.backslash import equations_or_least_squares
from .core import library
from .core.clock import one_thread
from .core.measuring import unmeasured
from .core.measuring.hints import explained
from .core.measuring.intake import uncopied
from .core.measuring.measurement import iterate
from .core.measuring.monitor import Monitor
from .core.measuring.progress import Callback, Progress, Recording
from .core.method import Method
from .core.primitives.sampling import alias_builder
from .core.result import Result
from .core.stopping import Rule, Stop
from .registry import find

UNSET: Any = ...  # not None, which may be a value for a method's own parameter of the same name
PLAIN = (str, int, float, bool, type(None))


def solve(
    A: Any,
    b: Any,
    solver: str | os.PathLike[str] | Method = UNSET,
    *,
    tol: float = 1e-8,
    max_iter: int | None = None,
    max_seconds: float | None = 60.0,
    x0: Any = None,
    seed: int = 0,
    kind: Kind | None = UNSET,
    stop: Rule | None = UNSET,
    solution: Any = UNSET,
    truth: Any = UNSET,
    callback: Callable[[np.ndarray], object] | None = UNSET,
    measure: bool = UNSET,
    **parameters: Any,
) -> Result:
    """Solve Ax <= b, Ax = b or min |Ax - b|, by `kind`, which is by default what `solver` is for.

    With no `solver` it is "auto" and unmeasured; with no `kind` either, that solves Ax = b if it can, and least
    squares if not. measure=False gives only the answer, verified but with no exact count and no curve, and sooner.

    `solver` is a built-in name, FILE.py, FILE.py:NAME or a function marked `@method`. A is (m, n): an array,
    nested lists or any SciPy sparse format. b is (m,) and x0 is (n,), zero by default. None of them is changed.
    Unless `stop` names another rule, the run has converged at the first iterate with

        |(Ax - b)+|  <= tol |b|     for inequalities, over the finite entries of b,
        |Ax - b|     <= tol |b|     for equations,
        |A'(Ax - b)| <= tol |A'b|   for least squares,

    where a right side of 0 is read as `tol`. stop="rse" measures from `solution`, by default the one nearest
    to x0, and stop="truth" from `truth`. `callback(x)` gets a copy of each new iterate, off the clock, and
    ends the run by returning True or raising StopIteration.

    The run gives up after `max_seconds`, or after `max_iter` iterations, max(2e6, 200 max(m, n)) by default:
    see `status` and `message` in the result. Bad input raises `InputError`, a `ValueError`.
    """
    method = find("auto") if solver is UNSET else as_method(solver)
    keywords = {"kind": kind, "stop": stop, "solution": solution, "truth": truth, "callback": callback}
    given: dict[str, Any] = {
        name: value for name, value in (keywords | {"measure": measure}).items() if value is not UNSET
    }
    for name in given.keys() & declared(method.setup).keys():  # a method's own parameter outranks these
        parameters[name] = given.pop(name)
    parameters = bind(method.name, method.setup, parameters)
    measure = given.get("measure", solver is not UNSET)
    settings = (given.get("stop") or "auto", tol, max_iter, max_seconds, seed, measure)
    rule, seed, measure = (_remembered if all(type(value) in PLAIN for value in settings) else _checked)(*settings)
    vectors = (x0, given.get("solution"), given.get("truth"))
    posed = given.get("kind") or method.solves
    system = System(A if measure else uncopied(A), b, posed, *vectors, pinned=True, screened=not measure)
    stopper = _stopper(given.get("callback"))

    def solved(system: System, rule: Stop) -> Result:
        if measure:
            return run(method, parameters, system, rule, seed, Recording(), stopper)
        return unmeasured.answer(method, parameters, system, rule, seed, stopper)

    if method.module and method.name == "auto" and rule.rule == "auto" and not given.get("kind"):
        return equations_or_least_squares(solved, system, rule)
    return solved(system, rule)


def _checked(rule: Any, tol: Any, max_iter: Any, max_seconds: Any, seed: Any, measure: Any) -> tuple[Stop, int, bool]:
    stop = Stop.of(rule=rule, tol=tol, max_iter=max_iter, max_seconds=max_seconds)
    return stop, checked("seed", seed, Natural), checked("measure", measure, bool)


_remembered = lru_cache(64, typed=True)(_checked)  # the checks take as long as a small solve


def run(
    method: Method,
    parameters: dict[str, Any],
    system: System,
    stop: Stop,
    seed: Any,
    recording: Recording,
    callback: Callback | None = None,
) -> Result:
    """`solve` on checked input."""
    method.check_kind(system.kind)
    alias_builder()
    with one_thread(), np.errstate(over="ignore", invalid="ignore"):  # divergence is a status
        monitor = Monitor(system, stop)
        progress = Progress(monitor, stop, recording, callback)
        if method.style == "library":
            return library.call(method, parameters, progress)
        return explained(iterate(method, parameters, seed, progress), method, monitor)


def as_method(solver: object) -> Method:
    """The method that a name or a file stands for."""
    if isinstance(solver, Method):
        return solver
    if not isinstance(solver, str | os.PathLike):
        raise InputError(
            f"solver must be a name, FILE.py or a function marked @method(), not a {type(solver).__name__}"
        )
    name = os.fspath(solver)
    file = plugin(name)
    return file.find(Method, "method") if file else find(name)


def _stopper(callback: Callable[[np.ndarray], object] | None) -> Callback | None:
    """The user's callback, as a function that tells whether to stop."""
    if callback is None:
        return None
    if not callable(callback):
        raise InputError(f"callback must be a function of x, not a {type(callback).__name__}")

    def wants_to_stop(x: np.ndarray) -> bool:
        try:
            answer = callback(x)
        except StopIteration:
            return True
        return answer is True or answer is np.True_  # not whatever a lambda's last call happens to return

    return wants_to_stop
