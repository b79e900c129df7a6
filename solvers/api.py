"""Run any method on a system."""

import os
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.linalg import LinAlgWarning

from ..problems.linalg import csr
from ..problems.linalg.labels import aligned
from ..problems.support.defaults import NONE
from ..problems.support.errors import InputError
from ..problems.support.parameters import Natural, bind, checked, declared
from ..problems.support.plugins import plugin
from ..problems.system import Kind, System
from .core.clock import now, one_thread
from .core.compiling import internals
from .core.driver import Run
from .core.library import Task
from .core.method import Method
from .core.primitives.sampling import alias_builder
from .core.protection import CallersFault, Lend, protected
from .core.result import Recording, Result
from .core.steppers import Stepper, stepper_class
from .core.stopping import Budget, Limits, Rule, Stop, criterion_of
from .core.user_code import UNCOMPILED
from .core.validation import screening, uncopied
from .core.watchdog import Watchdog
from .registry import find

PLAIN = (str, int, float, bool, type(None))


def solve(
    A: Any,
    b: Any,
    solver: str | os.PathLike[str] | Method | None = None,
    *,
    tol: float = 1e-8,
    max_iter: int | None = None,
    max_seconds: float | None = 60.0,
    x0: Any = None,
    seed: int = 0,
    kind: Kind | None = NONE,
    stop: Rule | Callable[[np.ndarray, System], float] | None = NONE,
    solution: Any = NONE,
    truth: Any = NONE,
    callback: Callable[[np.ndarray], object] | None = NONE,
    measure: bool | None = NONE,
    **parameters: Any,
) -> Result:
    """Solve Ax <= b, Ax = b or min ‖Ax - b‖.

    With no `solver`, it finds x by the quickest way that it knows, and "converged" means that x is right: its
    relative error is about 1e-5 at most, or each inequality holds to `tol` on its own scale. With a `solver` or a
    `stop`, "converged" means that the stopping rule was met, as in the papers.

    Parameters
    ----------
    A : (m, n) array_like or sparse matrix
        Of any real type, memory order or SciPy sparse format. No argument is changed.
    b : (m,) array_like
        For inequalities it may hold +inf.
    solver : str or method, optional
        A built-in name, ``FILE.py``, ``FILE.py:NAME`` or a function marked `method`. By default it is "auto".
    tol : float, default 1e-8
        The bound on the stopping rule's measure.
    max_iter : int, optional
        When to give up; by default max(2e6, 200 max(m, n)).
    max_seconds : float or None, default 60
        When to give up, in wall time.
    x0 : (n,) array_like, optional
        The starting point; zero by default.
    seed : int, default 0
        Of the method's random choices.
    kind : {"inequalities", "equations", "least_squares"}, optional
        By default what `solver` is for. With neither, it solves Ax = b if it can, and least squares if not.
    stop : str or callable, optional
        A stopping rule, such as "absolute" or "rse", or a function of ``(x, system)``. By default a named method
        stops at the first iterate with::

            |(Ax - b)+|  <= tol |b|     for inequalities, over the finite entries of b,
            |Ax - b|     <= tol |b|     for equations,
            |A'(Ax - b)| <= tol |A'b|   for least squares,

        where a right side of 0 is read as `tol`.
    solution : (n,) array_like, optional
        What ``stop="rse"`` measures from; by default the solution nearest to `x0`.
    truth : (n,) array_like, optional
        The true signal, for ``stop="truth"`` and the curve's ``truth_error``; by default `solution`.
    callback : callable, optional
        It gets a copy of each iterate after `x0`, once, in your thread. Returning True or raising StopIteration ends
        the run. Its time counts towards `max_seconds`, but not ``cpu_seconds``. HiGHS calls it only with its answer,
        and "auto" after each stretch of steps.
    measure : bool, optional
        Whether to find the exact count, the method's own time and a curve. By default, whether `solver` is given.
    **parameters
        Those of the method, which `describe` lists. One that shares a name with a keyword from `kind` on outranks it.

    Returns
    -------
    Result
        With `x`, and a `status` that says whether to trust it.

    Raises
    ------
    InputError
        A `ValueError` that names what is wrong with the input.

    Warns
    -----
    LinAlgWarning
        With no `solver` and no `stop`, if A is too ill-conditioned for an accurate x.

    Examples
    --------
    >>> import kaczbench as kb
    >>> A, b = [[2, 1], [1, 3], [1, -1]], [4, 7, -1]
    >>> kb.solve(A, b).x.round(6)
    array([1., 2.])
    >>> kb.solve(A, b, "cyclic", relax=1.2, tol=1e-6)
         status: converged
    ...
    """
    method = find("auto") if solver is None else as_method(solver)
    keywords = {"kind": kind, "stop": stop, "solution": solution, "truth": truth, "callback": callback}
    given: dict[str, Any] = {
        name: value for name, value in (keywords | {"measure": measure}).items() if value is not NONE
    }
    for name in given.keys() & declared(method.setup).keys():  # a method's own parameter outranks these
        parameters[name] = given.pop(name)
    parameters = bind(method.name, method.setup, parameters)
    if (measure := given.get("measure")) is None:
        measure = solver is not None
    settings = (given.get("stop") or "auto", tol, max_iter, max_seconds, seed, measure)
    rule, seed, measure = (_remembered if all(type(value) in PLAIN for value in settings) else _checked)(*settings)
    solution, truth = given.get("solution"), given.get("truth")
    posed = given.get("kind") or method.solves
    if not measure:
        b, x0, solution, truth = aligned(A, b, x0, solution, truth)
    system = System(A if measure else uncopied(A), b, posed, x0, solution, truth, pinned=True, screened=not measure)
    if (callback := given.get("callback")) is not None and not callable(callback):
        raise InputError(f"callback must be a function of x, not a {type(callback).__name__}")
    if method.module and method.name == "auto" and rule.rule == "auto":
        return _right_answer(system, rule, not given.get("kind"), Recording() if measure else None, callback)
    return run(method, parameters, system, rule, seed, Recording() if measure else None, callback)


def _right_answer(system: System, stop: Stop, or_least_squares: bool, *schedule: Any) -> Result:
    """With no method and no rule named, `auto` answers for the accuracy of x."""
    from .auto import rules, verdicts

    result = run(rules.as_its_own_judge(), {"or_least_squares": or_least_squares}, system, stop, 0, *schedule)
    for note in result.notes:
        if note.startswith(verdicts.ILL_CONDITIONED):
            warnings.warn(note, LinAlgWarning, stacklevel=3)
    return replace(result, curve=[]) if verdicts.AS_LEAST_SQUARES in result.message else result  # its rule changed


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
    recording: Recording | None,
    callback: Callable[[np.ndarray], object] | None = None,
    budget: Budget | None = None,
) -> Result:
    """`solve` on checked input. With no `recording` it is unmeasured, and its time is all that is spent here."""
    method.check_kind(system.kind)
    measured, start, shown = recording is not None, now(), _Callback(callback) if callback else None

    def attempt(lend: Lend) -> Result:
        criterion, limits = criterion_of(system, stop), Limits(system, stop, budget)
        with _watchdog(method, stop, measured) as watchdog:
            run = Run(method, criterion, limits, recording, shown, watchdog)
            if method.style == "library":
                return run.result(lambda: Task(method, parameters, criterion, limits, survey))
            as_pairs = method.solves == "inequalities" and system.kind == "equations"
            posed = system.as_inequalities() if as_pairs else system
            return run.result(_starter(method, parameters, lambda: lend(posed), seed, run))

    with one_thread() if measured else nullcontext(), np.errstate(over="ignore", invalid="ignore"):
        adapters = () if isinstance(system.A, np.ndarray) else (csr.note(),)
        with nullcontext() if measured else screening(system) as survey:
            try:
                result = attempt(lambda posed: posed) if method.module else protected(attempt, system, method.name)
            except CallersFault as fault:
                raise fault.args[0] from None
    notes = (*result.notes, *filter(None, adapters), *internals.notes())
    return replace(
        result, notes=notes, cpu_seconds=result.cpu_seconds if measured else max(now() - start, result.cpu_seconds)
    )


def _starter(
    method: Method, parameters: dict[str, Any], system: Callable[[], System], seed: Any, run: Run
) -> Callable[[], Stepper]:
    """What sets the method up, each time on a system of its own."""
    kind = stepper_class(method)
    if method.style == "translated":
        try:
            from .translation.check import checked_stepper
        except Exception as error:  # whatever a change in numba causes
            run.notes += (f"{method.name} {UNCOMPILED}: the translator fails with this release of numba ({error})",)
        else:
            kind = checked_stepper(run, parameters, system, seed)
    return lambda: kind(method, parameters, system(), seed)


def _watchdog(method: Method, stop: Stop, measured: bool) -> AbstractContextManager[Watchdog | None]:
    if method.module or not stop.max_seconds:  # a built-in step always returns
        return nullcontext()
    alias_builder()  # a set-up may call it, and the watchdog would take its compilation for an endless loop
    return closing(Watchdog(measured))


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


class _Callback:
    """The user's callback. It sees each iterate once, even if the run has to start again."""

    def __init__(self, function: Callable[[np.ndarray], object]) -> None:
        self._function, self._seen, self._stopped = function, -1, False

    def __call__(self, iteration: int, x: np.ndarray) -> bool:
        """Whether to stop."""
        if iteration > self._seen:
            self._seen = iteration
            try:
                answer = self._function(x.copy())
            except StopIteration:
                answer = True
            except Exception as error:
                raise CallersFault(error) from None
            self._stopped = answer is True or answer is np.True_  # not whatever a lambda's last call returns
        return self._stopped and iteration == self._seen
