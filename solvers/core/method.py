"""What a method is, and how one is declared."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, fields
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any, Literal, get_args

from ...problems.support.errors import InputError, unknown
from ...problems.system import Kind
from .user_code import keep_texts

Step = Callable[[Any], None]


@dataclass(frozen=True)
class Method:
    """`setup(A, b, x, rng, **parameters)` returns the state that `step` advances, with the iterate in `.x`.

    A method in plain NumPy has no `step`: its `setup` is a generator that yields each iterate. It is "translated"
    if that generator's loop is to be compiled.
    A library's solver has none either: its `setup(task, **parameters)` does the whole solve.
    """

    setup: Callable[..., Any]
    solves: Kind
    style: Literal["compiled", "numpy", "translated", "library"]
    step: Step | None = None
    allocates: bool = True
    or_any_kind: bool = False  # then `solves` is only how a problem without a kind is posed to it
    shows: Literal["every iterate", "some iterates", "its answer"] = "every iterate"
    judges: bool = False  # whether it holds its answer to more than the rule, and so gives the verdict itself
    exhausted: Callable[[Any], Any] | None = None
    floor: Callable[[Any], Any] | None = None

    @property
    def name(self) -> str:
        return self.setup.__name__

    @property
    def defined_in(self) -> str:
        return self.setup.__module__

    @cached_property
    def module(self) -> Path | None:
        """The file of a built-in method."""
        path = Path(self.setup.__code__.co_filename)
        return path if self.defined_in.startswith("kaczbench.") else None

    @cached_property
    def compiled(self) -> dict[str, Any]:
        """Where its stepper keeps compiled code between runs."""
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        """A built-in method is pickled by name, and any other without its compiled code."""
        if self.module:
            return _built_in, (self.defined_in, self.name)
        if self.style == "translated":
            keep_texts(self.setup)
        with suppress(NameError):  # cloudpickle leaves behind the names that only annotations in quotes use
            self.setup.__annotations__ = inspect.get_annotations(self.setup, eval_str=True)
        return _blank, (), {field.name: getattr(self, field.name) for field in fields(self)}

    def check_kind(self, kind: Kind) -> None:
        """Equations suit every method; otherwise inequalities and least squares do not mix."""
        if self.or_any_kind:
            return
        if kind != "equations" and (kind == "inequalities") != (self.solves == "inequalities"):
            solves, given = (k.replace("_", " ") for k in (self.solves, kind))
            raise InputError(f"{self.name} solves {solves}, but the problem is one of {given}")


def method(
    step: Step | None = None,
    *,
    solves: Kind = "inequalities",
    allocates: bool = True,
    compile: bool = False,
    exhausted: Callable[[Any], Any] | None = None,
    floor: Callable[[Any], Any] | None = None,
) -> Callable[..., Method]:
    """Declare a method of your own, by decorating a function of ``(A, b, x, rng, *, parameters)``.

    That function is a generator which yields each iterate, or else the set-up of a compiled `step`. A is a read-only
    array or ``csr_array``, and x is your own copy of x0. Take all randomness from `rng`, as runs are replayed.

    Parameters
    ----------
    step : kernel, optional
        A function marked `kernel`, which updates the field ``x`` of the ``NamedTuple`` that the set-up returns.
    solves : {"inequalities", "equations", "least_squares"}, default "inequalities"
        The kind of problem that it is for.
    allocates : bool, default True
        False promises that `step` makes no arrays, which makes short steps faster.
    compile : bool, default False
        Have numba compile a generator's loop, so that its times compare with those of the built-in methods.
    exhausted : callable, optional
        Tells from the state whether rounding allows `step` to get no further. The run then ends.
    floor : callable, optional
        Gives an array in the state that `step` keeps up to date. A rule on inequalities then measures
        max(Ax - b, floor), which is stricter.

    Returns
    -------
    decorator
        Its result stands wherever a solver's name does.

    Examples
    --------
    >>> import kaczbench as kb
    >>> @kb.method(solves="equations")
    ... def sweep(A, b, x, rng, *, relax=1.0):
    ...     while True:
    ...         for a, target in zip(A, b):
    ...             x = x + relax * (target - a @ x) / (a @ a) * a
    ...             yield x
    >>> kb.solve([[1, 0], [0, 2]], [3, 4], sweep).iterations
    2
    """
    if solves not in get_args(Kind):
        raise unknown("kind of problem", solves, get_args(Kind))

    def declare(setup: Callable[..., Any]) -> Method:
        if step is not None:
            return Method(setup, solves, "compiled", step, allocates, exhausted=exhausted, floor=floor)
        if not inspect.isgeneratorfunction(setup):
            raise InputError(f"{setup.__name__} must yield its iterates, or name its compiled step in @method")
        if exhausted or floor:
            raise InputError(f"{setup.__name__} has no compiled step, so no state for `exhausted` or `floor` to read")
        if compile:
            keep_texts(setup)  # before the file can change
        return Method(setup, solves, "translated" if compile else "numpy")

    if inspect.isgeneratorfunction(step):
        raise InputError("write the decorator with parentheses, as @method()")
    return declare


def _blank() -> Method:
    """Its fields follow, as they may refer back to it."""
    return object.__new__(Method)


def _built_in(module: str, name: str) -> Method:
    return getattr(import_module(module), name)
