"""What a method is, and how one is declared."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, fields
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np

from ...problems.support.errors import InputError, unknown
from ...problems.system import Kind
from .compiling.audit import Work, own_work
from .compiling.compiler import Compiled
from .compiling.counting import multiply_adds_so_far
from .interpreted import Interpreted
from .measuring.witnesses import Witnesses, unfinished
from .translation.source import keep_texts

if TYPE_CHECKING:
    from .translation.program import Program

Step = Callable[[Any], None]


@dataclass(frozen=True)
class Method:
    """`setup(A, b, x, rng, **parameters)` returns the state that `step` advances, with the iterate in `.x`.

    A method in plain NumPy has no `step`: its `setup` is a generator that yields each iterate. It is "translated"
    if that generator's loop is to be compiled.
    A library's solver has none either: its `setup(goal, **parameters)` does the whole solve.
    """

    setup: Callable[..., Any]
    solves: Kind
    style: Literal["compiled", "numpy", "translated", "library"]
    step: Step | None = None
    allocates: bool = True
    or_any_kind: bool = False  # then `solves` is only how a problem without a kind is posed to it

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
    def loop(self) -> Compiled:
        assert self.step is not None
        return Compiled(_loop(self.step), self.module, self.allocates)

    @cached_property
    def program(self) -> "Program":
        from .translation.program import Program  # it loads much of numba

        return Program(self.setup)

    def starter(self) -> Callable[..., Any]:
        """What a run calls, on the clock, with the arguments of `setup`."""
        return self.program.setup() if self.style == "translated" else self.setup

    def state(self, started: Any, x: np.ndarray) -> Any:
        """What a run advances, given the result of that call."""
        if self.style == "translated":
            from .translation.state import Translated

            return Translated(self.program, started, x)
        return Interpreted(self.name, started, x) if self.style == "numpy" else started

    @cached_property
    def work_in_setup(self) -> Work:
        """What NumPy may do unbilled in the set-up of a user's kernel. A built-in one bills everything."""
        if self.style == "translated":
            return self.program.work_in_setup
        return "none" if self.module or self.style != "compiled" else own_work(self.setup)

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
    step: Step | None = None, *, solves: Kind = "inequalities", allocates: bool = True, compile: bool = False
) -> Callable[..., Method]:
    """Declare a method by decorating its set-up. See docs/extending.md.

    `compile=True` has numba compile the loop of a generator, so that its times compare with those of our methods.
    `allocates=False` promises that `step` makes no arrays, which makes short steps faster.
    """
    if solves not in get_args(Kind):
        raise unknown("kind of problem", solves, get_args(Kind))

    def declare(setup: Callable[..., Any]) -> Method:
        if step is None and not inspect.isgeneratorfunction(setup):
            raise InputError(f"{setup.__name__} must yield its iterates, or name its compiled step in @method")
        if compile and step is None:
            keep_texts(setup)  # before the file can change
            return Method(setup, solves, "translated")
        return Method(setup, solves, "compiled" if step else "numpy", step, allocates)

    if inspect.isgeneratorfunction(step):
        raise InputError("write the decorator with parentheses, as @method()")
    return declare


def _blank() -> Method:
    """Its fields follow, as they may refer back to it."""
    return object.__new__(Method)


def _built_in(module: str, name: str) -> Method:
    return getattr(import_module(module), name)


def _loop(step: Step) -> Callable[..., tuple[int, int]]:
    def advance(state: Any, count: int, witnesses: Witnesses, watched: bool) -> tuple[int, int]:
        """Take `count` steps, or, if `watched`, stop early where the rule may hold.

        Returns the steps taken, and their multiply-adds.
        """
        for k in range(count):
            step(state)
            if watched and not unfinished(witnesses, state.x):
                return k + 1, multiply_adds_so_far()
        return count, multiply_adds_so_far()

    advance.__qualname__ = f"advance_{step.__name__}"  # names its file in the cache
    return advance
