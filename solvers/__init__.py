"""Kaczmarz-type solvers: `solve` to use one, `method` and `kernel` to write one."""

from typing import Any

from ..problems.linalg.spectrum import squared_row_norms
from ..problems.linalg.work import declare_work
from ..problems.support.errors import InputError
from ..problems.support.parameters import Within
from . import registry
from .api import solve
from .bounds.declaration import bound
from .bounds.trajectory import Trajectory
from .core.compiling.compiler import kernel
from .core.method import method
from .core.primitives.rows import axpy, dot, rows_of
from .core.primitives.sampling import draw, resample, subsets, weighted
from .core.result import Result, Sample
from .description import describe

__all__ = [
    "InputError",
    "Result",
    "Sample",
    "Trajectory",
    "Within",
    "axpy",
    "bound",
    "declare_work",
    "describe",
    "dot",
    "draw",
    "kernel",
    "method",
    "resample",
    "rows_of",
    "solve",
    "squared_row_norms",
    "subsets",
    "weighted",
]


def __getattr__(name: str) -> Any:
    """`from kaczbench.solvers import rmr` gives that method's file, whichever folder it is in."""
    if found := registry.module(name):
        return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
