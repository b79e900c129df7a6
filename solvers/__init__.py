"""Kaczmarz-type solvers: `solve` to use one, `method` and `kernel` to write one."""

from ..problems.errors import InputError
from ..problems.parameters import Within
from .api import solve
from .core.compiler import kernel
from .core.method import method
from .core.result import Result
from .core.rows import axpy, dot, rows_of

__all__ = ["InputError", "Result", "Within", "axpy", "dot", "kernel", "method", "rows_of", "solve"]
